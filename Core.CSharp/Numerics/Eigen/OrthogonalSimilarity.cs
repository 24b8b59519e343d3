namespace SpaceTimeDsl.Numerics;

/// <summary>Keeps H = Z T Zᵀ true while Householder reflections P = I − 2vvᵀ change T to PTP, and Z to ZP.</summary>
internal sealed class OrthogonalSimilarity
{
    private const double Roundoff = 2.3e-16;

    /// <summary>A sum of squares below this is too near to underflow to give a direction.</summary>
    private const double LeastSquaredTail = 1e-290;

    private readonly double[] scratch;

    /// <summary>Starts from T = H, in place, and Z = I.</summary>
    public OrthogonalSimilarity(Dense matrix)
    {
        T = matrix;
        Vectors = Dense.Identity(Size);
        scratch = new double[Size];
        double longestRow = 0;
        for (int row = 0; row < Size; row++)
            longestRow = Math.Max(longestRow, Math.Sqrt(VectorMath.Dot(T[row], T[row])));
        Negligible = Roundoff * longestRow;
    }

    public Dense T { get; }

    /// <summary>Zᵀ.</summary>
    public Dense Vectors { get; }

    public int Size => T.Rows;

    /// <summary>An entry of T that is no larger is within the rounding of H.</summary>
    public double Negligible { get; }

    /// <summary>
    /// Turns x into the unit v along x + sign(x₀)‖x‖e₀, for which Px lies along the first axis. Returns false, and
    /// leaves x, if it lies there already.
    /// </summary>
    public static bool TryMakeReflector(Span<double> x)
    {
        double squaredTail = 0;
        for (int i = 1; i < x.Length; i++)
            squaredTail += x[i] * x[i];
        if (squaredTail < LeastSquaredTail)
            return false;
        x[0] += Math.CopySign(Math.Sqrt(squaredTail + (x[0] * x[0])), x[0]);
        VectorMath.Scale(x, 1 / Math.Sqrt(squaredTail + (x[0] * x[0])));
        return true;
    }

    /// <summary>Applies a reflection.</summary>
    /// <param name="v">Its unit vector, without the zeros on either side.</param>
    /// <param name="at">The first of the rows and columns that it mixes.</param>
    /// <param name="firstColumn">Those rows of T are zero before this column.</param>
    /// <param name="endRow">Those columns of T are zero from this row on.</param>
    [MethodImpl(Simd.FullyOptimised)]
    public void Reflect(ReadOnlySpan<double> v, int at, int firstColumn, int endRow)
    {
        ReflectRows(T, v, at, firstColumn);
        ReflectRows(Vectors, v, at, 0);

        // TP = T − 2(Tv)vᵀ.
        for (int row = 0; row < endRow; row++)
        {
            Span<double> part = T[row].Slice(at, v.Length);
            double twice = 0;
            for (int i = 0; i < part.Length; i++)
                twice += 2 * v[i] * part[i];
            for (int i = 0; i < part.Length; i++)
                part[i] -= twice * v[i];
        }
    }

    /// <summary>Makes the 2 × 2 block [a b; c d] at a row triangular, if its eigenvalues are real.</summary>
    public void SplitIfReal(int row)
    {
        double discriminant = RealSchur.Discriminant(T, row);
        if (discriminant < 0)
            return;

        // (λ − d, c) is an eigenvector. Of λ − d = (a − d)/2 ± √Δ, the sign that does not cancel is taken.
        double half = (T[row, row] - T[row + 1, row + 1]) / 2;
        Span<double> eigenvector = [half + Math.CopySign(Math.Sqrt(discriminant), half), T[row + 1, row]];
        if (TryMakeReflector(eigenvector))
            Reflect(eigenvector, at: row, firstColumn: row, endRow: row + 2);
        T[row + 1, row] = 0;
    }

    /// <summary>PM = M − 2v(vᵀM).</summary>
    private void ReflectRows(Dense matrix, ReadOnlySpan<double> v, int at, int firstColumn)
    {
        Span<double> projection = scratch.AsSpan(firstColumn);
        projection.Clear();
        for (int i = 0; i < v.Length; i++)
            VectorMath.AddScaled(projection, v[i], matrix[at + i][firstColumn..]);
        for (int i = 0; i < v.Length; i++)
            VectorMath.AddScaled(matrix[at + i][firstColumn..], -2 * v[i], projection);
    }
}
