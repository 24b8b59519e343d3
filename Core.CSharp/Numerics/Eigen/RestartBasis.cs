namespace SpaceTimeDsl.Numerics;

/// <summary>What the search space keeps at a "+k" restart, as orthonormal combinations of its basis.</summary>
internal static class RestartBasis
{
    /// <summary>A second pass of Gram–Schmidt removes what rounding left of the first.</summary>
    private const int Passes = 2;

    /// <summary>The share of its squared length that a vector must keep, once orthogonal, to count as new.</summary>
    private const double Independent = 1e-16;

    private const double LeastSquaredLength = 1e-60;

    /// <summary>
    /// The leading Schur vectors, then what the first basis vectors (the previous block) add to them. That part is
    /// orthonormalised in the coordinates of the other Schur vectors, where its smallness costs no accuracy.
    /// </summary>
    /// <param name="schurVectors">Zᵀ: in each row, a Schur vector as a combination of the basis.</param>
    /// <param name="keep">The number of leading Schur vectors.</param>
    /// <param name="blockWidth">The number of vectors in the previous block.</param>
    public static Dense WithPreviousBlock(Dense schurVectors, int keep, int blockWidth)
    {
        // In Schur coordinates, the leading Schur vectors are unit vectors, and basis vector i is row i of Z.
        int size = schurVectors.Rows;
        Dense chosen = Dense.Identity(keep).Resized(keep + blockWidth, size);
        Dense previous = schurVectors.Transposed();
        int count = keep;
        for (int vector = 0; vector < Math.Min(blockWidth, size); vector++)
        {
            Span<double> candidate = previous[vector];
            candidate[..keep].Clear();
            double before = VectorMath.Dot(candidate, candidate);
            for (int pass = 0; pass < Passes; pass++)
            {
                for (int earlier = keep; earlier < count; earlier++)
                    VectorMath.ProjectOut(candidate, chosen[earlier]);
            }

            double after = VectorMath.Dot(candidate, candidate);
            if (after > Independent * before && after > LeastSquaredLength)
            {
                VectorMath.AddScaled(chosen[count], 1 / Math.Sqrt(after), candidate);
                count++;
            }
        }

        return chosen.Resized(count, size) * schurVectors;
    }
}
