namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Sparse eigenbasis approximation (Froyland, Rock and Sakellariou, 2019). It rotates the leading eigenvectors until
/// each is near zero outside one set, by alternating a soft threshold with the rotation that fits the result best.
/// </summary>
internal static class Seba
{
    private const int MostIterations = 2000,
        PointsPerTask = 4096;
    private const double Settled = 1e-9;

    /// <summary>Memberships from 0 to 1, as set × point. The eigenvectors, the constant included, are overwritten.</summary>
    public static double[][] Memberships(double[][] eigenvectors, RowShare share, Workers workers)
    {
        (int sets, int points, Team team) = (eigenvectors.Length, share.Count, share.Team);
        Orthonormalise(eigenvectors, team);
        double threshold = 0.99 / Math.Sqrt(share.Total);
        double[][] sparse = Array.ConvertAll(eigenvectors, vector => new double[vector.Length]);
        Dense rotation = Start(eigenvectors, points, team);
        var partial = new Dense[Workers.Chunks(points, PointsPerTask)];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            workers.ForRanges(points, PointsPerTask, (start, end) =>
                partial[start / PointsPerTask] = Threshold(eigenvectors, rotation, threshold, sparse, start, end)
            );
            var overlaps = new Dense(sets, sets + 1);
            for (int set = 0; set < sets; set++)
            {
                foreach (Dense part in partial)
                    Dense.AddScaled(overlaps[set], 1, part[set]);
                team.Sum(overlaps[set]);
                if (overlaps[set, sets] > 0)
                    Dense.Scale(overlaps[set], 1 / Math.Sqrt(overlaps[set, sets]));
                else
                    rotation[set].CopyTo(overlaps[set]);
            }

            Dense next = NearestRotation(overlaps.Resized(sets, sets));
            double change = 0;
            for (int set = 0; set < sets; set++)
            {
                Dense.AddScaled(rotation[set], -1, next[set]);
                change += Dense.Dot(rotation[set], rotation[set]);
            }

            rotation = next;
            if (change < Settled * Settled)
                break;
        }

        foreach (double[] vector in sparse)
        {
            double sign = team.Sum(vector.Sum()) < 0 ? -1 : 1,
                peak = team.Max(vector.DefaultIfEmpty().Max(value => sign * value));
            foreach (ref double value in vector.AsSpan())
                value = peak > 0 ? Math.Max(0, sign * value / peak) : 0;
        }

        return sparse;
    }

    /// <summary>Q is only nearly symmetric, so its eigenvectors are only nearly orthogonal.</summary>
    private static void Orthonormalise(double[][] vectors, Team team)
    {
        for (int vector = 0; vector < vectors.Length; vector++)
        {
            for (int earlier = 0; earlier < 2 * vector; earlier++)
            {
                Dense.AddScaled(
                    vectors[vector],
                    -team.Sum(Dense.Dot(vectors[vector], vectors[earlier % vector])),
                    vectors[earlier % vector]
                );
            }

            Dense.Scale(vectors[vector], 1 / Math.Sqrt(team.Sum(Dense.Dot(vectors[vector], vectors[vector]))));
        }
    }

    /// <summary>
    /// Points the axes at mutually most distant points of the embedding, by pivoted Gram–Schmidt. The identity would
    /// leave the constant vector stuck where it is, and make the result depend on the basis of a repeated eigenvalue.
    /// </summary>
    private static Dense Start(double[][] vectors, int points, Team team)
    {
        int sets = vectors.Length;
        Dense corners = new(sets, sets),
            axes = new(sets, sets);
        double[] left = new double[points];
        foreach (double[] vector in vectors)
        {
            for (int point = 0; point < points; point++)
                left[point] += vector[point] * vector[point];
        }

        for (int set = 0; set < sets; set++)
        {
            double most = points > 0 ? left.Max() : -1;
            int farthest = team.Leads(most) ? Array.IndexOf(left, most) : -1;
            for (int axis = 0; axis < sets && farthest >= 0; axis++)
                corners[set, axis] = vectors[axis][farthest];
            team.Sum(corners[set]);
            corners[set].CopyTo(axes[set]);
            Dense.Scale(corners[set], 1 / Math.Sqrt(Dense.Dot(corners[set], corners[set])));
            for (int earlier = 0; earlier < set; earlier++)
                Dense.AddScaled(axes[set], -Dense.Dot(axes[set], axes[earlier]), axes[earlier]);
            Dense.Scale(axes[set], 1 / Math.Sqrt(Dense.Dot(axes[set], axes[set])));
            double[] along = new double[points];
            for (int axis = 0; axis < sets; axis++)
                Dense.AddScaled(along, axes[set, axis], vectors[axis]);
            for (int point = 0; point < points; point++)
                left[point] -= along[point] * along[point];
        }

        return NearestRotation(corners);
    }

    /// <summary>Rotates and thresholds some points. Returns, per set, its overlap with each eigenvector and then with itself.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static Dense Threshold(
        double[][] vectors,
        Dense rotation,
        double threshold,
        double[][] sparse,
        int start,
        int end
    )
    {
        int sets = vectors.Length;
        var overlaps = new Dense(sets, sets + 1);
        for (int set = 0; set < sets; set++)
        {
            Span<double> values = sparse[set].AsSpan(start..end);
            values.Clear();
            for (int axis = 0; axis < sets; axis++)
                Dense.AddScaled(values, rotation[set, axis], vectors[axis].AsSpan(start));
            foreach (ref double value in values)
                value -= double.MaxNative(-threshold, double.MinNative(threshold, value));
            for (int axis = 0; axis < sets; axis++)
                overlaps[set, axis] = Dense.Dot(values, vectors[axis].AsSpan(start));
            overlaps[set, sets] = Dense.Dot(values, values);
        }

        return overlaps;
    }

    /// <summary>The orthogonal polar factor of a matrix with rows of at most unit length, by the Newton–Schulz iteration X ← (3I − XXᵀ)X/2.</summary>
    private static Dense NearestRotation(Dense matrix)
    {
        int size = matrix.Rows;
        for (int row = 0; row < size; row++)
            Dense.Scale(matrix[row], 1 / Math.Sqrt(size));
        for (int step = 0; step < 200; step++)
        {
            Dense gram = matrix * matrix.Transposed();
            double trace = 0;
            for (int row = 0; row < size; row++)
            {
                trace += gram[row, row];
                Dense.Scale(gram[row], -0.5);
                gram[row, row] += 1.5;
            }

            matrix = gram * matrix;
            if (size - trace < 1e-10)
                break;
        }

        return matrix;
    }
}
