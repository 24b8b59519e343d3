namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Finds the fixed-radius neighbours of consecutive points of a sorted slice. Each point is its own neighbour. One per
/// thread.
/// </summary>
internal sealed unsafe class NeighbourSearch(SortedSlice slice, double squaredRadius, NativeArena arena)
{
    private readonly NativeBuffer<double> distances = new(arena);
    private readonly NativeBuffer<int> neighbours = new(arena);

    /// <summary>The radius may change between runs, within the one that the slice was sorted for.</summary>
    public double SquaredRadius { get; set; } = squaredRadius;

    public double* SquaredDistances => distances.Items;

    public int* Neighbours => neighbours.Items;

    /// <summary>
    /// Replaces the results. <paramref name="offsets"/> receives where each point's results start, and where the last
    /// one's end.
    /// </summary>
    public void Run(int first, int count, long* offsets)
    {
        if (slice.IsPeriodic || slice.Dimensions is not (2 or 3))
            Run(new GeneralMetric(slice.Stride, slice.Dimensions, slice.Periods), first, count, offsets);
        else if (slice.Dimensions == 2)
            Run(new PlaneMetric(slice.Stride), first, count, offsets);
        else
            Run(new SpaceMetric(slice.Stride), first, count, offsets);
    }

    /// <summary>Appends the candidates that are within the radius of a point, and returns how many.</summary>
    [MethodImpl(Simd.FullyOptimised | MethodImplOptions.NoInlining)]
    private static long Scan<TMetric>(
        TMetric metric,
        double* coordinates,
        int point,
        (int Start, int End)* ranges,
        int rangeCount,
        double squaredRadius,
        double* distances,
        int* found
    )
        where TMetric : struct, IMetric
    {
        Lanes limit = Vector512.Create(squaredRadius);
        double* centre = coordinates + point;
        long count = 0;
        for (int range = 0; range < rangeCount; range++)
        {
            (int next, int end) = ranges[range];
            do
            {
                Lanes squared = metric.SquaredDistances(centre, coordinates + next);
                count += Simd.AppendAtMost(squared, limit, next, end, distances + count, found + count);
                next += Simd.Width;
                if (TMetric.HasLongRuns)
                {
                    squared = metric.SquaredDistances(centre, coordinates + next);
                    count += Simd.AppendAtMost(squared, limit, next, end, distances + count, found + count);
                    next += Simd.Width;
                }
            } while (next < end);
        }

        return count;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void Run<TMetric>(TMetric metric, int first, int count, long* offsets)
        where TMetric : struct, IMetric
    {
        (int Start, int End)* ranges = stackalloc (int, int)[SortedSlice.MostRanges];
        long found = 0;
        offsets[0] = 0;
        for (int i = 0; i < count; i++)
        {
            int rangeCount = slice.RangesAround(first + i, ranges);
            long most = found;
            for (int range = 0; range < rangeCount; range++)
                most += ranges[range].End - ranges[range].Start;
            found += Scan(
                metric,
                slice.Coordinates,
                first + i,
                ranges,
                rangeCount,
                SquaredRadius,
                distances.Reserve(most) + found,
                neighbours.Reserve(most) + found
            );
            offsets[i + 1] = found;
        }
    }
}
