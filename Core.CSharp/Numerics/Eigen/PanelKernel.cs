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
        for (int row = 0; row < rows; row += Rows, a += Rows * rowStride, c += Rows * Panel.Width)
        {
            Tile(a, rowStride, termStride, (Lanes*)b, terms, (Lanes*)c);

            // Narrower registers hold only half a tile at a time.
            if (!Vector512.IsHardwareAccelerated)
                Tile(a, rowStride, termStride, (Lanes*)b + 1, terms, (Lanes*)c + 1);
        }
    }

    [MethodImpl(Simd.Inline | Simd.FullyOptimised)]
    private static void Tile(double* a, nint rowStride, nint termStride, Lanes* b, int terms, Lanes* c)
    {
        bool whole = Vector512.IsHardwareAccelerated;
        Lanes c0 = c[0],
            c2 = c[2],
            c4 = c[4],
            c6 = c[6],
            c1 = default,
            c3 = default,
            c5 = default,
            c7 = default;
        if (whole)
            (c1, c3, c5, c7) = (c[1], c[3], c[5], c[7]);
        for (Lanes* end = b + (2 * terms); b < end; b += 2, a += termStride)
        {
            Lanes low = b[0],
                high = whole ? b[1] : default;
            Step(a[0], low, high, ref c0, ref c1);
            Step(a[rowStride], low, high, ref c2, ref c3);
            Step(a[2 * rowStride], low, high, ref c4, ref c5);
            Step(a[3 * rowStride], low, high, ref c6, ref c7);
        }

        (c[0], c[2], c[4], c[6]) = (c0, c2, c4, c6);
        if (whole)
            (c[1], c[3], c[5], c[7]) = (c1, c3, c5, c7);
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
