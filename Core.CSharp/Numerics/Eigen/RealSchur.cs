using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>H = Z T Zᵀ, with Z orthogonal and T upper triangular but for a 2 × 2 block per complex pair.</summary>
/// <param name="T">The quasi-triangular factor.</param>
/// <param name="Vectors">Zᵀ: a Schur vector in each row.</param>
internal sealed record RealSchur(Dense T, Dense Vectors)
{
    /// <summary>
    /// Overwrites H with T. At least its first <paramref name="sortedRows"/> rows have the eigenvalues of smallest
    /// real part, in rising order.
    /// </summary>
    /// <exception cref="ComputationException">The iteration did not converge.</exception>
    public static RealSchur Decompose(Dense matrix, int sortedRows, CancellationToken cancellation)
    {
        var similarity = new OrthogonalSimilarity(matrix);
        QrAlgorithm.ReduceToHessenberg(similarity, cancellation);
        QrAlgorithm.ReduceToQuasiTriangular(similarity, cancellation);
        SchurOrdering.SortFirst(similarity, sortedRows, cancellation);
        return new(similarity.T, similarity.Vectors);
    }

    /// <summary>The size, 1 or 2, of the diagonal block that starts at a row.</summary>
    public static int BlockSize(Dense t, int row) => row + 1 < t.Rows && t[row + 1, row] != 0 ? 2 : 1;

    /// <summary>The eigenvalue of the block that starts at a row; of a pair, the one above the real axis.</summary>
    public static Complex Eigenvalue(Dense t, int row)
    {
        if (BlockSize(t, row) == 1)
            return t[row, row];
        double mean = (t[row, row] + t[row + 1, row + 1]) / 2;
        return new Complex(mean, Math.Sqrt(Math.Max(0, -Discriminant(t, row))));
    }

    /// <summary>Δ = ((a − d)/2)² + bc for the block [a b; c d], whose eigenvalues are (a + d)/2 ± √Δ.</summary>
    public static double Discriminant(Dense t, int row)
    {
        double half = (t[row, row] - t[row + 1, row + 1]) / 2;
        return (half * half) + (t[row, row + 1] * t[row + 1, row]);
    }
}
