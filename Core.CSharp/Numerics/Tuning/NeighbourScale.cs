namespace SpaceTimeDsl.Numerics;

/// <summary>How far a typical position is from its nearest others at the same time. Medians keep outliers from counting.</summary>
internal static class NeighbourScale
{
    private const int Slices = 16,
        ProbesPerSlice = 32;

    /// <summary>
    /// For n = 1…<paramref name="most"/>, the median squared distance to the nth nearest distinct position; the
    /// farthest stands in where a slice has fewer. Empty if no slice has two distinct positions.
    /// </summary>
    public static double[] SquaredDistances(
        Trajectories trajectories,
        int most,
        CustomDistance? distance,
        Workers workers
    )
    {
        // Slices are drawn in proportion to their positions, so that nearly empty ones do not set the scale.
        long total = 0;
        long[] positionsUpTo = Array.ConvertAll(
            trajectories.FromSlices<int>([.. Enumerable.Range(0, trajectories.TimeCount)], workers, (_, time) =>
                [Present(trajectories, time).Length]
            ),
            present => total += present[0] > 1 ? present[0] : 0
        );
        int[] times =
        [
            .. Enumerable
                .Range(0, total > 0 ? Slices : 0)
                .Select(draw => Array.FindIndex(positionsUpTo, count => count > (draw + 0.5) / Slices * total)),
        ];
        double[][] found =
        [
            .. trajectories
                .FromSlices(times, workers, (draw, time) =>
                    Probe(trajectories, time, draw, most, distance, workers.Cancellation)
                )
                .SelectMany(probes => probes.Chunk(most)),
        ];
        return found.Length == 0
            ? []
            :
            [
                .. Enumerable
                    .Range(0, most)
                    .Select(n => found.Select(nearest => nearest[n]).Order().ElementAt(found.Length / 2)),
            ];
    }

    /// <summary>The distances around some positions of a slice, <paramref name="most"/> for each.</summary>
    private static double[] Probe(
        Trajectories trajectories,
        int time,
        int draw,
        int most,
        CustomDistance? distance,
        CancellationToken cancellation
    )
    {
        int[] present = Present(trajectories, time);
        int dimensions = trajectories.Geometry.EmbeddedDimensions(trajectories.Dimensions);
        double[] points = new double[trajectories.Count * dimensions],
            periods = trajectories.Geometry.PeriodsOrInfinity(dimensions);
        trajectories.Geometry.Embed(trajectories.Slice(time), trajectories.Dimensions, points);
        var random = new SeededRandom(0, draw);
        List<double> distances = [];
        for (int probe = 0; probe < ProbesPerSlice; probe++)
        {
            cancellation.ThrowIfCancellationRequested();
            int centre = present[(int)((probe + random.NextDouble()) / ProbesPerSlice * present.Length)];
            double[] nearest = distance is null
                ? Nearest(points, periods, present, centre, most, null)
                : Nearest(
                    trajectories.Slice(time),
                    new double[trajectories.Dimensions],
                    present,
                    centre,
                    most,
                    distance
                );
            for (int n = 0; n < most && nearest.Length > 0; n++)
                distances.Add(nearest[Math.Min(n, nearest.Length - 1)]);
        }

        return [.. distances];
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static int[] Present(Trajectories trajectories, int time)
    {
        ReadOnlySpan<double> slice = trajectories.Slice(time);
        int[] present = GC.AllocateUninitializedArray<int>(trajectories.Count);
        int count = 0;
        for (int row = 0, dimensions = trajectories.Dimensions; row < present.Length; row++)
        {
            if (!double.IsNaN(slice[row * dimensions]))
                present[count++] = row;
        }

        return count == present.Length ? present : present[..count];
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static double[] Nearest(
        ReadOnlySpan<double> points,
        double[] periods,
        int[] present,
        int centre,
        int most,
        CustomDistance? distance
    )
    {
        double[] nearest = new double[most];
        Array.Fill(nearest, double.PositiveInfinity);
        int dimensions = periods.Length;
        foreach (int other in present)
        {
            double squared = distance?.Squared(points, dimensions, centre, other) ?? 0;
            for (int axis = 0; axis < dimensions && distance is null; axis++)
            {
                double direct = Math.Abs(points[(other * dimensions) + axis] - points[(centre * dimensions) + axis]),
                    shortest = double.MinNative(direct, periods[axis] - direct);
                squared += shortest * shortest;
            }

            if (squared >= nearest[^1] || squared == 0)
                continue;
            int place = most - 1;
            for (; place > 0 && nearest[place - 1] > squared; place--)
                nearest[place] = nearest[place - 1];
            nearest[place] = squared;
        }

        return Array.FindAll(nearest, double.IsFinite);
    }
}
