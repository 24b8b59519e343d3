namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Householder reduction and Francis's double-shift iteration, as in Golub and Van Loan, Matrix Computations, §7.4–7.5.
/// </summary>
internal static class QrAlgorithm
{
    private const int MostStepsPerEigenvalue = 200;

    /// <summary>After so many steps in vain, an arbitrary pair of shifts breaks any cycle.</summary>
    private const int StepsPerExceptionalShift = 10;

    // The customary constants of that pair.
    private const double ExceptionalOffset = 0.75;
    private const double ExceptionalProduct = -0.4375;

    /// <summary>The rows that a double-shift step disturbs at a time.</summary>
    private const int BulgeRows = 3;

    /// <summary>Zeroes T below its first subdiagonal, a column at a time.</summary>
    public static void ReduceToHessenberg(OrthogonalSimilarity similarity, CancellationToken cancellation)
    {
        double[] room = new double[similarity.Size];
        for (int column = 0; column < similarity.Size - 2; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            ZeroBelowSubdiagonal(similarity, column, room.AsSpan(column + 1), endRow: similarity.Size);
        }
    }

    /// <summary>Iterates on the last unreduced block of T, until one eigenvalue or two split off its end.</summary>
    public static void ReduceToQuasiTriangular(OrthogonalSimilarity similarity, CancellationToken cancellation)
    {
        int last = similarity.Size - 1;
        int steps = 0;
        while (last > 0)
        {
            int first = SplitOffBlock(similarity, last);
            int rows = last - first + 1;
            if (rows <= 2)
            {
                if (rows == 2)
                    similarity.SplitIfReal(first);
                last = first - 1;
                steps = 0;
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            steps++;
            if (steps > MostStepsPerEigenvalue)
                throw new ComputationException("The eigensolver's dense iteration did not converge. Try another seed.");
            bool isExceptional = steps % StepsPerExceptionalShift == 0;
            Shifts shifts = isExceptional ? ExceptionalShifts(similarity.T, last) : TrailingShifts(similarity.T, last);
            FrancisStep(similarity, first, last, shifts);
        }
    }

    /// <summary>Zeroes the nearest negligible subdiagonal entry above a row. Returns the row that it is in.</summary>
    private static int SplitOffBlock(OrthogonalSimilarity similarity, int last)
    {
        Dense t = similarity.T;
        int first = last;
        while (first > 0 && Math.Abs(t[first, first - 1]) > similarity.Negligible)
            first--;
        if (first > 0)
            t[first, first - 1] = 0;
        return first;
    }

    private static Shifts TrailingShifts(Dense t, int last) =>
        new(t[last - 1, last - 1], t[last, last], t[last - 1, last] * t[last, last - 1]);

    private static Shifts ExceptionalShifts(Dense t, int last)
    {
        double kick = Math.Abs(t[last, last - 1]) + Math.Abs(t[last - 1, last - 2]);
        double centre = t[last, last] + (ExceptionalOffset * kick);
        return new(centre, centre, ExceptionalProduct * kick * kick);
    }

    /// <summary>
    /// Two QR steps at once, with the shifts σ₁ and σ₂. The first column of (T − σ₁I)(T − σ₂I) is reflected onto the
    /// first axis, and the bulge that this leaves below the subdiagonal is chased off the end of the block.
    /// </summary>
    private static void FrancisStep(OrthogonalSimilarity similarity, int first, int last, Shifts shifts)
    {
        int EndRow(int row) => Math.Min(last, row + BulgeRows) + 1;

        // That column, over T₁₀. Differences come first, so that close eigenvalues do not cancel to noise.
        Dense t = similarity.T;
        double fromA = t[first, first] - shifts.A;
        double fromD = t[first, first] - shifts.D;
        Span<double> bulge =
        [
            (((fromA * fromD) - shifts.BC) / t[first + 1, first]) + t[first, first + 1],
            fromA + (t[first + 1, first + 1] - shifts.D),
            t[first + 2, first + 1],
        ];
        if (OrthogonalSimilarity.TryMakeReflector(bulge))
            similarity.Reflect(bulge, at: first, firstColumn: first, EndRow(first));

        for (int row = first + 1; row < last; row++)
        {
            int rows = Math.Min(BulgeRows, last - row + 1);
            ZeroBelowSubdiagonal(similarity, row - 1, bulge[..rows], EndRow(row));
        }
    }

    /// <summary>Reflects a column's entries from the subdiagonal down, as many as v holds, into the first.</summary>
    private static void ZeroBelowSubdiagonal(OrthogonalSimilarity similarity, int column, Span<double> v, int endRow)
    {
        Dense t = similarity.T;
        int top = column + 1;
        for (int i = 0; i < v.Length; i++)
            v[i] = t[top + i, column];
        if (OrthogonalSimilarity.TryMakeReflector(v))
            similarity.Reflect(v, at: top, firstColumn: column, endRow);
        for (int i = 1; i < v.Length; i++)
            t[top + i, column] = 0;
    }

    /// <summary>The two eigenvalues of [a b; c d].</summary>
    private readonly record struct Shifts(double A, double D, double BC);
}
