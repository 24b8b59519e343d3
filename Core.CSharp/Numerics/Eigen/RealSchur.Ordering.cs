namespace SpaceTimeDsl.Numerics;

/// <summary>Reorders the diagonal blocks by direct swaps (Bai and Demmel, 1993).</summary>
internal sealed partial class RealSchur
{
    /// <summary>Brings the eigenvalues of smallest real part to the first rows, in rising order.</summary>
    public void SortFirst(int count, CancellationToken cancellation)
    {
        for (int target = 0; target < Math.Min(count, size); target += BlockSize(T, target))
        {
            cancellation.ThrowIfCancellationRequested();
            int best = target;
            for (int row = target; row < size; row += BlockSize(T, row))
                best = Eigenvalue(T, row).Real < Eigenvalue(T, best).Real ? row : best;
            while (best > target)
            {
                int above = best - 2 >= target && T[best - 1, best - 2] != 0 ? 2 : 1;
                Swap(best - above, above, BlockSize(T, best));
                best -= above;
            }
        }
    }

    /// <summary>Gaussian elimination with row pivoting on an augmented matrix. A vanishing pivot is raised to the floor.</summary>
    private static void Solve(Dense system, double floor)
    {
        int n = system.Rows;
        for (int k = 0; k < n; k++)
        {
            int pivot = k;
            for (int row = k + 1; row < n; row++)
                pivot = Math.Abs(system[row, k]) > Math.Abs(system[pivot, k]) ? row : pivot;
            for (int column = k; column <= n; column++)
                (system[k, column], system[pivot, column]) = (system[pivot, column], system[k, column]);
            if (Math.Abs(system[k, k]) < floor)
                system[k, k] = floor;
            for (int row = k + 1; row < n; row++)
                Dense.AddScaled(system[row], -system[row, k] / system[k, k], system[k]);
        }

        for (int k = n - 1; k >= 0; k--)
        {
            for (int column = k + 1; column < n; column++)
                system[k, n] -= system[k, column] * system[column, n];
            system[k, n] /= system[k, k];
        }
    }

    /// <summary>In [A C; 0 B], the columns of [−X; I] span B's invariant subspace if AX − XB = C. Their QR factors swap the blocks.</summary>
    private void Swap(int at, int upper, int lower)
    {
        int both = upper + lower,
            unknowns = upper * lower;
        var system = new Dense(unknowns, unknowns + 1);
        for (int equation = 0; equation < unknowns; equation++)
        {
            (int i, int j) = Math.DivRem(equation, lower);
            for (int k = 0; k < upper; k++)
                system[equation, (k * lower) + j] += T[at + i, at + k];
            for (int k = 0; k < lower; k++)
                system[equation, (i * lower) + k] -= T[at + upper + k, at + upper + j];
            system[equation, unknowns] = T[at + i, at + upper + j];
        }

        Solve(system, Math.Max(Roundoff * norm, 1e-100));
        var basis = new Dense(lower, both);
        for (int j = 0; j < lower; j++)
        {
            for (int i = 0; i < upper; i++)
                basis[j, i] = -system[(i * lower) + j, unknowns];
            basis[j, upper + j] = 1;
        }

        for (int j = 0; j < lower; j++)
        {
            Span<double> v = basis[j][j..];
            if (!MakeReflector(v))
                continue;
            Reflect(v, at + j, at, at + both);
            if (j + 1 < lower)
                Dense.AddScaled(basis[j + 1], -2 * Dense.Dot(v, basis[j + 1]), v);
        }

        for (int row = at + lower; row < at + both; row++)
            T[row].Slice(at, lower).Clear();
        if (lower == 2)
            SplitIfReal(at);
        if (upper == 2)
            SplitIfReal(at + lower);
    }
}
