namespace SpaceTimeDsl.Numerics;

/// <summary>Estimates how many pairs of trajectories come close in a population, from all the pairs among a random few.</summary>
internal sealed unsafe class PairSample(ISliceSource source, int population, CustomDistance? distance, Workers workers)
{
    public const int LargestSize = 8192;

    private const int FirstSize = 256,
        EnoughHits = 100,
        RowsPerTask = 32;

    private readonly int dimensions = source.Geometry.EmbeddedDimensions(source.Dimensions);
    private readonly int times = source.TimeCount;

    /// <summary>The sample as time × coordinate × trajectory.</summary>
    private double[][] points = [];
    private int[] chosen = [];
    private int size;

    /// <summary>
    /// The mean number of other trajectories within a distance of one trajectory: in one slice, and in any slice. The
    /// sample grows until it holds enough close pairs for an error of about a tenth.
    /// </summary>
    public (double PerSlice, double Ever) NeighboursWithin(double squaredRadius)
    {
        Action<int, int, double, long[], long[]> count = distance is null ? CountClose : CountCloseByCustomDistance;

        // The limit keeps the work to about a second, however long the series.
        int largest = (int)
            Math.Min(
                Math.Min(source.Count, LargestSize),
                Math.Max(FirstSize / 4, Math.Sqrt((distance is null ? 8e9 : 2e8) / ((double)times * dimensions)))
            );
        for (int wanted = Math.Max(size, Math.Min(largest, FirstSize)); ; wanted = Math.Min(largest, 2 * size))
        {
            if (wanted > size)
                Draw(wanted);
            long[] meetings = new long[size],
                pairs = new long[size];
            workers.ForRanges(size, RowsPerTask, (start, end) => count(start, end, squaredRadius, meetings, pairs));
            if (pairs.Sum() < EnoughHits && size < largest)
                continue;
            double scale = (population - 1) / Math.Max(1, size * (size - 1.0) / 2);
            return (scale * meetings.Sum() / times, scale * pairs.Sum());
        }
    }

    private void Draw(int count)
    {
        chosen = new SeededRandom(0).Choose(size = count, source.Count);
        points = source.FromSlices([.. Enumerable.Range(0, times)], workers, (_, time) => Gather(source.Slice(time)));
    }

    [MethodImpl(Simd.FullyOptimised)]
    private double[] Gather(ReadOnlySpan<double> slice)
    {
        int given = source.Dimensions,
            stride = Simd.RoundUp(size);
        double[] positions = new double[size * given],
            embedded = new double[size * dimensions],
            byCoordinate = new double[stride * dimensions];
        for (int i = 0; i < size; i++)
        {
            for (int axis = 0; axis < given; axis++)
                positions[(i * given) + axis] = slice[(chosen[i] * given) + axis];
        }

        source.Geometry.Embed(positions, given, embedded);
        for (int i = 0; i < size; i++)
        {
            for (int axis = 0; axis < dimensions; axis++)
                byCoordinate[(axis * stride) + i] = embedded[(i * dimensions) + axis];
        }

        return byCoordinate;
    }

    private void CountCloseByCustomDistance(int start, int end, double squaredRadius, long[] meetings, long[] pairs)
    {
        for (int row = start; row < end; row++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            for (int other = 0; other < row; other++)
            {
                long before = meetings[row];
                for (int time = 0; time < times; time++)
                {
                    meetings[row] +=
                        !double.IsNaN(points[time][row] + points[time][other])
                        && distance!.Squared(source.Slice(time), source.Dimensions, chosen[row], chosen[other])
                            <= squaredRadius
                            ? 1
                            : 0;
                }

                pairs[row] += meetings[row] > before ? 1 : 0;
            }
        }
    }

    /// <summary>For some rows, counts the meetings with earlier rows, and the earlier rows that are ever met.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void CountClose(int start, int end, double squaredRadius, long[] meetings, long[] pairs)
    {
        int stride = Simd.RoundUp(size);
        Lanes limit = Vector512.Create(squaredRadius);
        fixed (long* counts = new long[(end - start) * stride])
        fixed (double* periods = source.Geometry.PeriodsOrInfinity(dimensions))
        {
            var metric = new GeneralMetric(stride, dimensions, periods);
            foreach (double[] slice in points)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                fixed (double* coordinates = slice)
                {
                    for (int row = start; row < end; row++)
                    {
                        long* met = counts + ((row - start) * stride);
                        for (int other = 0; other < row; other += Simd.Width)
                        {
                            (
                                Vector512.Load(met + other)
                                - Vector512
                                    .LessThanOrEqual(
                                        metric.SquaredDistances(coordinates + row, coordinates + other),
                                        limit
                                    )
                                    .AsInt64()
                            ).Store(met + other);
                        }
                    }
                }
            }

            for (int row = start; row < end; row++)
            {
                foreach (long count in new ReadOnlySpan<long>(counts + ((row - start) * stride), row))
                    (meetings[row], pairs[row]) = (meetings[row] + count, pairs[row] + Math.Min(count, 1));
            }
        }
    }
}
