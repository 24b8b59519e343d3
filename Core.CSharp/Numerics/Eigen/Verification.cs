using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>Puts eigenvectors in their final form, and measures their residuals from fresh products.</summary>
internal static class Verification
{
    private const int RowsPerTask = 4096;

    /// <summary>The vectors are changed in place. Only the products made here are counted.</summary>
    public static Eigenpairs Finish(IMarkovOperator matrix, RitzPairs pairs, PanelPair scratch, Workers workers)
    {
        (Complex[] values, double[][] vectors) = pairs;
        VectorSpace space = matrix.Space;
        Workers perVector = space.ForIndependentTasks(workers);
        perVector.For(pairs.Count, (_, vector) =>
        {
            if (values[vector].Imaginary > 0)
                VectorConvention.MakeOrthogonal(vectors[vector], vectors[vector + 1], space);
        });

        double[] squaredResiduals = SquaredResiduals(matrix, pairs, scratch, workers);
        double[] squaredLengths = new double[pairs.Count];
        perVector.For(pairs.Count, (_, vector) =>
        {
            squaredLengths[vector] = VectorConvention.Normalise(vectors[vector], space);
        });

        // ‖r‖/‖v‖, with ‖u + iv‖² = ‖u‖² + ‖v‖². A real vector is its own partner, which cancels.
        double[] residuals = new double[pairs.Count];
        for (int vector = 0; vector < pairs.Count; vector++)
        {
            int partner = vector + Math.Sign(values[vector].Imaginary);
            double squaredResidual = squaredResiduals[vector] + squaredResiduals[partner];
            double squaredLength = squaredLengths[vector] + squaredLengths[partner];
            residuals[vector] = Math.Sqrt(squaredResidual / squaredLength);
        }

        return new(values, vectors, residuals, Products: pairs.Count);
    }

    private static double[] SquaredResiduals(
        IMarkovOperator matrix,
        RitzPairs pairs,
        PanelPair scratch,
        Workers workers
    )
    {
        int length = matrix.Space.HeldCount;
        double[] squares = new double[pairs.Count];
        int first = 0;
        while (first < pairs.Count)
        {
            // A complex pair must share a panel.
            int end = Math.Min(first + Panel.Width, pairs.Count);
            if (pairs.Values[end - 1].Imaginary > 0)
                end--;
            double[][] batch = pairs.Vectors[first..end];
            workers.ForRanges(length, RowsPerTask, (startRow, endRow) =>
                scratch.Vectors.CopyFrom(batch, startRow, endRow)
            );
            matrix.Apply(scratch.Vectors, scratch.Images);
            AddSquaredResiduals(
                scratch.Vectors,
                scratch.Images,
                length,
                pairs.Values.AsSpan(first..end),
                squares.AsSpan(first..end)
            );
            first = end;
        }

        matrix.Space.Sum(squares);
        return squares;
    }

    /// <summary>With μ = 1 − Re λ + i|Im λ|, a pair's columns u and v satisfy A(u + iv) = μ(u + iv).</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static void AddSquaredResiduals(
        Panel vectors,
        Panel images,
        int length,
        ReadOnlySpan<Complex> values,
        Span<double> squares
    )
    {
        for (int row = 0; row < length; row++)
        {
            for (int vector = 0; vector < values.Length; vector++)
            {
                Complex value = values[vector];
                double residual = images[row, vector] - ((1 - value.Real) * vectors[row, vector]);
                if (value.Imaginary != 0)
                    residual += value.Imaginary * vectors[row, vector + Math.Sign(value.Imaginary)];
                squares[vector] += residual * residual;
            }
        }
    }
}
