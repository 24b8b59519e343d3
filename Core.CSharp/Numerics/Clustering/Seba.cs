namespace SpaceTimeDsl.Numerics;

/// <summary>The outcome of SEBA.</summary>
/// <param name="Memberships">From 0 to 1, as set × point.</param>
/// <param name="Convergence">Whether the rotation settled, and when.</param>
internal sealed record SebaResult(double[][] Memberships, Convergence Convergence);

/// <summary>
/// Sparse eigenbasis approximation (Froyland, Rock and Sakellariou, 2019). It rotates the leading eigenvectors V until
/// each is near zero outside one set. That is, it minimises ½‖V − SR‖² + μ‖S‖₁ over orthogonal R and over S with unit
/// columns, by solving for each in turn.
/// </summary>
internal static class Seba
{
    private const int MostIterations = 2000;

    /// <summary>The rotation has settled once it changes by less than this, in the Frobenius norm.</summary>
    private const double Settled = 1e-9;

    /// <summary>μ, as a share of the entries 1/√m of a constant unit vector, which must survive it.</summary>
    private const double RelativeThreshold = 0.99;

    private const int PointsPerTask = 4096;

    /// <summary>A second pass of Gram–Schmidt removes what rounding left of the first.</summary>
    private const int GramSchmidtPasses = 2;

    /// <summary>Finds a set for each coordinate. Those are the eigenvectors from Ξ₁ on, and are overwritten.</summary>
    public static SebaResult Solve(PointSet eigenvectors, Workers workers, int mostIterations = MostIterations)
    {
        Orthonormalise(eigenvectors);
        double threshold = RelativeThreshold / Math.Sqrt(eigenvectors.Space.Length);
        double[][] sparse = Array.ConvertAll(eigenvectors.Coordinates, vector => new double[vector.Length]);
        Dense rotation = Start(eigenvectors);
        int iterations = 0;
        bool isSettled = false;
        while (!isSettled && iterations < mostIterations)
        {
            // S = the soft threshold of VRᵀ, and then R = the orthogonal factor of SᵀV.
            Dense overlaps = ThresholdAndOverlap(eigenvectors, rotation, threshold, sparse, workers);
            Dense next = PolarFactor.Of(overlaps);
            isSettled = SquaredDistance(rotation, next) < Settled * Settled;
            rotation = next;
            iterations++;
        }

        foreach (double[] vector in sparse)
            ScaleToMembership(vector, eigenvectors.Space);
        return new(sparse, new Convergence(iterations, isSettled));
    }

    /// <summary>Q is only nearly symmetric, so its eigenvectors are only nearly orthogonal.</summary>
    private static void Orthonormalise(PointSet points)
    {
        (double[][] vectors, VectorSpace space) = points;
        for (int index = 0; index < vectors.Length; index++)
        {
            double[] vector = vectors[index];
            for (int pass = 0; pass < GramSchmidtPasses; pass++)
            {
                foreach (double[] earlier in vectors.AsSpan(0, index))
                    VectorMath.AddScaled(vector, -space.Dot(vector, earlier), earlier);
            }

            VectorMath.Scale(vector, 1 / Math.Sqrt(space.Dot(vector, vector)));
        }
    }

    /// <summary>
    /// Points the axes at mutually most distant points of the embedding, by pivoted Gram–Schmidt. The identity would
    /// leave the constant vector stuck where it is, and make the result depend on the basis of a repeated eigenvalue.
    /// </summary>
    private static Dense Start(PointSet points)
    {
        // Each point's squared distance from the span of the corners so far.
        double[] distances = new double[points.HeldCount];
        foreach (double[] coordinate in points.Coordinates)
        {
            for (int point = 0; point < distances.Length; point++)
                distances[point] += coordinate[point] * coordinate[point];
        }

        int sets = points.Dimensions;
        var corners = new Dense(sets, sets);
        var axes = new Dense(sets, sets);
        for (int set = 0; set < sets; set++)
        {
            double[] farthest = points.PointAt(points.Space.LocateLargest(distances));
            farthest.CopyTo(corners[set]);
            VectorMath.Normalise(corners[set]);

            // The new axis u is what the corner adds to the span, and takes (x·u)² off each distance.
            farthest.CopyTo(axes[set]);
            for (int earlier = 0; earlier < set; earlier++)
                VectorMath.ProjectOut(axes[set], axes[earlier]);
            VectorMath.Normalise(axes[set]);
            double[] along = new double[distances.Length];
            for (int axis = 0; axis < sets; axis++)
                VectorMath.AddScaled(along, axes[set, axis], points.Coordinates[axis]);
            for (int point = 0; point < distances.Length; point++)
                distances[point] -= along[point] * along[point];
        }

        return PolarFactor.Of(corners);
    }

    /// <summary>Writes S, and returns SᵀV as if its columns had unit length.</summary>
    private static Dense ThresholdAndOverlap(
        PointSet points,
        Dense rotation,
        double threshold,
        double[][] sparse,
        Workers workers
    )
    {
        var parts = new Dense[Workers.Chunks(points.HeldCount, PointsPerTask)];
        workers.ForRanges(points.HeldCount, PointsPerTask, (start, end) =>
        {
            parts[start / PointsPerTask] = Threshold(points.Coordinates, rotation, threshold, sparse, start, end);
        });

        int sets = points.Dimensions;
        var overlaps = new Dense(sets, sets + 1);
        for (int set = 0; set < sets; set++)
        {
            foreach (Dense part in parts)
                VectorMath.AddScaled(overlaps[set], 1, part[set]);
            points.Space.Sum(overlaps[set]);

            // A column of which the threshold left nothing keeps its direction.
            double squaredLength = overlaps[set, sets];
            if (squaredLength > 0)
                VectorMath.Scale(overlaps[set], 1 / Math.Sqrt(squaredLength));
            else
                rotation[set].CopyTo(overlaps[set]);
        }

        return overlaps.Resized(sets, sets);
    }

    /// <summary>Writes S for some points. Returns, per set, its overlap with each eigenvector and itself.</summary>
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
            // z = a column of VRᵀ.
            Span<double> values = sparse[set].AsSpan(start..end);
            values.Clear();
            for (int axis = 0; axis < sets; axis++)
                VectorMath.AddScaled(values, rotation[set, axis], vectors[axis].AsSpan(start));

            // s = sign(z) max(|z| − μ, 0) = z − clamp(z, −μ, μ).
            foreach (ref double value in values)
                value -= double.MaxNative(-threshold, double.MinNative(threshold, value));

            for (int axis = 0; axis < sets; axis++)
                overlaps[set, axis] = VectorMath.Dot(values, vectors[axis].AsSpan(start));
            overlaps[set, sets] = VectorMath.Dot(values, values);
        }

        return overlaps;
    }

    private static double SquaredDistance(Dense first, Dense second)
    {
        Dense difference = first.Resized(first.Rows, first.Columns);
        double sum = 0;
        for (int row = 0; row < difference.Rows; row++)
        {
            VectorMath.AddScaled(difference[row], -1, second[row]);
            sum += VectorMath.Dot(difference[row], difference[row]);
        }

        return sum;
    }

    /// <summary>Turns a column of S to have a positive sum, scales its peak to 1, and drops what is negative.</summary>
    private static void ScaleToMembership(double[] vector, VectorSpace space)
    {
        double sign = space.Sum(vector.Sum()) < 0 ? -1 : 1;
        double heldPeak = 0;
        foreach (double value in vector)
            heldPeak = Math.Max(heldPeak, sign * value);
        double peak = space.Max(heldPeak);
        foreach (ref double value in vector.AsSpan())
            value = peak > 0 ? Math.Max(0, sign * value / peak) : 0;
    }
}
