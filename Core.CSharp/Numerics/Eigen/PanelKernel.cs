namespace SpaceTimeDsl.Numerics;

/// <summary>The one dense product behind all work on panels.</summary>
internal static unsafe class PanelKernel
{
    /// <summary>The rows of the result that are held in registers together.</summary>
    public const int Rows = 4;

    /// <summary>
    /// c[i, 0…16] += Σₖ a[i·rowStride + k·termStride] · b[k, 0…16], for a multiple of <see cref="Rows"/> rows. The
    /// strides let a be a panel or its transpose.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised | MethodImplOptions.NoInlining)]
    public static void Accumulate(double* a, nint rowStride, nint termStride, double* b, int terms, double* c, int rows)
    {
        for (int row = 0; row < rows; row += Rows)
        {
            Tile(a, rowStride, termStride, (Lanes*)b, terms, (Lanes*)c);

            // Narrower registers hold only half a tile at a time.
            if (!Vector512.IsHardwareAccelerated)
                Tile(a, rowStride, termStride, (Lanes*)b + 1, terms, (Lanes*)c + 1);
            a += Rows * rowStride;
            c += Rows * Panel.Width;
        }
    }

    /// <summary>Four rows of c, as a low and a high half each. Narrow registers leave out the high halves.</summary>
    [MethodImpl(Simd.Inline | Simd.FullyOptimised)]
    private static void Tile(double* a, nint rowStride, nint termStride, Lanes* b, int terms, Lanes* c)
    {
        bool whole = Vector512.IsHardwareAccelerated;
        Lanes low0 = c[0];
        Lanes low1 = c[2];
        Lanes low2 = c[4];
        Lanes low3 = c[6];
        Lanes high0 = whole ? c[1] : default;
        Lanes high1 = whole ? c[3] : default;
        Lanes high2 = whole ? c[5] : default;
        Lanes high3 = whole ? c[7] : default;
        for (Lanes* end = b + (Panel.LanesPerRow * terms); b < end; b += Panel.LanesPerRow)
        {
            Lanes low = b[0];
            Lanes high = whole ? b[1] : default;
            Step(a[0], low, high, ref low0, ref high0);
            Step(a[rowStride], low, high, ref low1, ref high1);
            Step(a[2 * rowStride], low, high, ref low2, ref high2);
            Step(a[3 * rowStride], low, high, ref low3, ref high3);
            a += termStride;
        }

        c[0] = low0;
        c[2] = low1;
        c[4] = low2;
        c[6] = low3;
        if (!whole)
            return;
        c[1] = high0;
        c[3] = high1;
        c[5] = high2;
        c[7] = high3;
    }

    [MethodImpl(Simd.Inline)]
    private static void Step(double factor, Lanes low, Lanes high, ref Lanes lowSum, ref Lanes highSum)
    {
        Lanes factors = Vector512.Create(factor);
        lowSum = Vector512.MultiplyAddEstimate(factors, low, lowSum);
        if (Vector512.IsHardwareAccelerated)
            highSum = Vector512.MultiplyAddEstimate(factors, high, highSum);
    }
}
