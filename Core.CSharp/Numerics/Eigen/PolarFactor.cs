namespace SpaceTimeDsl.Numerics;

/// <summary>The orthogonal matrix that is nearest to a small square one.</summary>
internal static class PolarFactor
{
    private const int MostSteps = 200;

    /// <summary>What the squared singular values may lack of 1, in all, before the last polar step.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>
    /// The orthogonal polar factor of a matrix with rows of at most unit length, by the Newton–Schulz iteration
    /// X ← (3I − XXᵀ)X/2. The matrix is overwritten.
    /// </summary>
    public static Dense Of(Dense matrix)
    {
        // Now no singular value is above 1, and each step raises them all towards it.
        int size = matrix.Rows;
        VectorMath.Scale(matrix.Entries, 1 / Math.Sqrt(size));
        for (int step = 0; step < MostSteps; step++)
        {
            Dense factor = matrix * matrix.Transposed();
            double trace = 0;
            for (int row = 0; row < size; row++)
                trace += factor[row, row];

            VectorMath.Scale(factor.Entries, -0.5);
            for (int row = 0; row < size; row++)
                factor[row, row] += 1.5;
            matrix = factor * matrix;
            if (size - trace < Tolerance)
                break;
        }

        return matrix;
    }
}
