namespace SpaceTimeDsl.Numerics;

/// <summary>Reorders the diagonal blocks of a real Schur form by direct swaps (Bai and Demmel, 1993).</summary>
internal static class SchurOrdering
{
    /// <summary>Keeps the swap finite even in a matrix of zeros.</summary>
    private const double LeastPivot = 1e-100;

    /// <summary>Brings the eigenvalues of smallest real part to the first rows, by a selection sort.</summary>
    public static void SortFirst(OrthogonalSimilarity similarity, int rows, CancellationToken cancellation)
    {
        Dense t = similarity.T;
        for (int target = 0; target < Math.Min(rows, t.Rows); target += RealSchur.BlockSize(t, target))
        {
            cancellation.ThrowIfCancellationRequested();
            int row = SmallestFrom(t, target);
            while (row > target)
            {
                bool isPairAbove = row - 2 >= target && t[row - 1, row - 2] != 0;
                int rowsAbove = isPairAbove ? 2 : 1;
                Swap(similarity, row - rowsAbove, rowsAbove, RealSchur.BlockSize(t, row));
                row -= rowsAbove;
            }
        }
    }

    /// <summary>The block with the smallest real part, from a row on.</summary>
    private static int SmallestFrom(Dense t, int first)
    {
        int best = first;
        for (int row = first; row < t.Rows; row += RealSchur.BlockSize(t, row))
        {
            if (RealSchur.Eigenvalue(t, row).Real < RealSchur.Eigenvalue(t, best).Real)
                best = row;
        }

        return best;
    }

    /// <summary>
    /// In [A C; 0 B], the columns of [−X; I] span B's invariant subspace if AX − XB = C. So the reflections that make
    /// them triangular swap the blocks. A starts at a row and has the upper size, and B has the lower.
    /// </summary>
    private static void Swap(OrthogonalSimilarity similarity, int at, int upper, int lower)
    {
        int end = at + upper + lower;
        Dense x = SolveSylvester(similarity, at, upper, lower);
        var columns = new Dense(lower, upper + lower);
        for (int j = 0; j < lower; j++)
        {
            for (int i = 0; i < upper; i++)
                columns[j, i] = -x[i, j];
            columns[j, upper + j] = 1;
        }

        for (int j = 0; j < lower; j++)
        {
            Span<double> v = columns[j][j..];
            if (!OrthogonalSimilarity.TryMakeReflector(v))
                continue;
            similarity.Reflect(v, at + j, firstColumn: at, endRow: end);
            if (j + 1 < lower)
                VectorMath.AddScaled(columns[j + 1], -2 * VectorMath.Dot(v, columns[j + 1]), v);
        }

        // Only rounding is left below the new upper block. It may also have made a complex pair real.
        for (int row = at + lower; row < end; row++)
            similarity.T[row].Slice(at, lower).Clear();
        if (lower == 2)
            similarity.SplitIfReal(at);
        if (upper == 2)
            similarity.SplitIfReal(at + lower);
    }

    /// <summary>X with AX − XB = C, from one linear equation for each entry.</summary>
    private static Dense SolveSylvester(OrthogonalSimilarity similarity, int at, int upper, int lower)
    {
        int Unknown(int i, int j) => (i * lower) + j;
        Dense t = similarity.T;
        int atB = at + upper;
        int unknowns = upper * lower;
        var system = new Dense(unknowns, unknowns + 1);
        for (int equation = 0; equation < unknowns; equation++)
        {
            // Σₖ A(i,k) X(k,j) − Σₖ X(i,k) B(k,j) = C(i,j).
            (int i, int j) = Math.DivRem(equation, lower);
            for (int k = 0; k < upper; k++)
                system[equation, Unknown(k, j)] += t[at + i, at + k];
            for (int k = 0; k < lower; k++)
                system[equation, Unknown(i, k)] -= t[atB + k, atB + j];
            system[equation, unknowns] = t[at + i, atB + j];
        }

        Eliminate(system, Math.Max(similarity.Negligible, LeastPivot));
        var x = new Dense(upper, lower);
        for (int unknown = 0; unknown < unknowns; unknown++)
            x[unknown / lower, unknown % lower] = system[unknown, unknowns];
        return x;
    }

    /// <summary>
    /// Gaussian elimination with row pivoting on an augmented matrix, whose last column becomes the solution. A
    /// vanishing pivot is raised to the floor.
    /// </summary>
    private static void Eliminate(Dense system, double floor)
    {
        int n = system.Rows;
        for (int k = 0; k < n; k++)
        {
            int pivot = k;
            for (int row = k + 1; row < n; row++)
            {
                if (Math.Abs(system[row, k]) > Math.Abs(system[pivot, k]))
                    pivot = row;
            }

            for (int column = k; column <= n; column++)
                (system[k, column], system[pivot, column]) = (system[pivot, column], system[k, column]);
            if (Math.Abs(system[k, k]) < floor)
                system[k, k] = floor;
            for (int row = k + 1; row < n; row++)
                VectorMath.AddScaled(system[row], -system[row, k] / system[k, k], system[k]);
        }

        for (int k = n - 1; k >= 0; k--)
        {
            for (int column = k + 1; column < n; column++)
                system[k, n] -= system[k, column] * system[column, n];
            system[k, n] /= system[k, k];
        }
    }
}
