namespace SpaceTimeDsl.Numerics;

/// <summary>Trajectories on their own clocks. Only the positions that were observed take room.</summary>
/// <param name="Description">With ids, and with every distinct time in rising order.</param>
/// <param name="Dimensions">The number of coordinates.</param>
/// <param name="Starts">Where each trajectory's observations begin, and then where the last one's end.</param>
/// <param name="Slices">For each observation, the index of its time; rising within a trajectory.</param>
/// <param name="Positions">Observation × coordinate, with none missing.</param>
/// <param name="Portion">The tracks outside its even rows are empty here, as other processes have them.</param>
internal sealed record Tracks(
    TrajectoryDescription Description,
    int Dimensions,
    int[] Starts,
    int[] Slices,
    double[] Positions,
    Portion Portion
)
{
    private const int TracksPerTask = 256;

    public double[] Times { get; } = [.. Description.Times!];

    public int Count => Starts.Length - 1;

    public static Tracks Of(Trajectories trajectories, Execution execution)
    {
        ISliceSource source = trajectories;
        int dimensions = source.Dimensions;
        Portion portion = Portion.Of(source);
        RowRange rows = portion.EvenRows(source.Count);
        ReadOnlySpan<int> timesSeen = source.TimesSeen;
        long observations = 0;
        foreach (int seen in timesSeen.Slice(rows.First, rows.Count))
            observations += seen;
        RequireRoom(observations, dimensions, execution);

        int[] order = [.. Enumerable.Range(0, source.TimeCount).OrderBy(time => source.Times[time])];
        TrajectoryDescription description = source.Description.AtSlices(order) with { Ids = trajectories.Ids };
        if (description.Times!.Distinct().Count() < order.Length)
        {
            throw new InputException(
                "Two time slices have the same time, so there is no one position to interpolate from. "
                    + "Give each slice its own time."
            );
        }

        int[] starts = new int[source.Count + 1];
        for (int row = 0; row < rows.Total; row++)
            starts[row + 1] = starts[row] + (rows.Contains(row) ? timesSeen[row] : 0);
        int[] slices = new int[observations];
        double[] positions = new double[observations * dimensions];
        var tracks = new Tracks(description, dimensions, starts, slices, positions, portion);

        Func<int, TimeSlice> readRows = SliceDealing.ToRows(source, rows, execution);
        int[] next = starts[rows.First..(rows.First + rows.Count)];
        for (int slice = 0; slice < order.Length; slice++)
        {
            using TimeSlice lent = readRows(order[slice]);
            tracks.Append(slice, lent.Positions, next);
        }

        return tracks;
    }

    public static void RequireRoom(long observations, int dimensions, Execution execution)
    {
        double bytesEach = sizeof(int) + ((double)sizeof(double) * dimensions);
        MemoryBudget.Require(
            execution,
            observations * bytesEach,
            Invariant($"Holding {observations:N0} positions"),
            "Use a part of the data, or raise the limit."
        );
        if (observations * dimensions > Array.MaxLength)
        {
            throw new InputException(
                Invariant($"There are {observations:N0} positions, ")
                    + "but at most 2³¹ coordinates can be lined up by time. Use a part of the data, or an array."
            );
        }
    }

    /// <summary>In all portions together.</summary>
    public long CountPositions() => Portion.Total(Starts[^1]);

    /// <summary>Those of some tracks that have observations and meet a condition, in all portions together.</summary>
    public int[] Where(int[] among, Predicate<int> condition) =>
        Portion.Combined(Array.FindAll(among, track => !SlicesOf(track).IsEmpty && condition(track)));

    public ReadOnlySpan<int> SlicesOf(int track) => Slices.AsSpan(Starts[track]..Starts[track + 1]);

    public double TimeOf(int observation) => Times[Slices[observation]];

    public ReadOnlySpan<double> Position(int observation) => Positions.AsSpan(observation * Dimensions, Dimensions);

    /// <summary>The median time between a trajectory's observations, or NaN if it has fewer than two.</summary>
    public double UsualStepOf(int track)
    {
        ReadOnlySpan<int> slices = SlicesOf(track);
        double[] steps = new double[Math.Max(0, slices.Length - 1)];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = Times[slices[i + 1]] - Times[slices[i]];
        return Quantile.LowerMedian(steps);
    }

    /// <summary>The median of the trajectories' own steps, or NaN if none is seen twice.</summary>
    public double UsualStep()
    {
        double[] steps = [.. Enumerable.Range(0, Count).Select(UsualStepOf).Where(step => step > 0)];
        return Quantile.LowerMedian(Portion.Combined(steps));
    }

    /// <summary>The chosen trajectories, with a slice for each distinct time in a range.</summary>
    public Trajectories AsRecorded(int[] chosen, int firstSlice, int sliceCount, Execution execution)
    {
        void Fill(int[] tracks, PositionStore store) =>
            new Workers(execution).ForRanges(tracks.Length, TracksPerTask, (start, end) =>
                Spread(tracks.AsSpan(start..end), start, firstSlice, store)
            );

        return ToSlices(chosen, Times[firstSlice..(firstSlice + sliceCount)], execution, Fill);
    }

    /// <summary>
    /// The chosen trajectories at some times. <paramref name="fill"/> gets those of them that are in this portion, and
    /// a store with a row for each.
    /// </summary>
    public Trajectories ToSlices(int[] chosen, double[] times, Execution execution, Action<int[], PositionStore> fill)
    {
        int[] own = Array.FindAll(chosen, Portion.EvenRows(Count).Contains);
        RowRange rows = Portion.PlaceRows(own.Length);
        var store = new PositionStore(rows.Total, times.Length, Dimensions, execution, Portion.Deal);
        SliceDealing.Fill(store, Block.OfRows(rows, times.Length), execution, part => fill(own, part));

        string[] ids = Array.ConvertAll(chosen, track => Description.Ids![track]);
        return new(store, Description with { Ids = ids, Times = times }, execution);
    }

    /// <summary>Adds each position that a slice has to its track, at the place that next holds for its row.</summary>
    private void Append(int slice, ReadOnlySpan<double> positions, int[] next)
    {
        for (int row = 0; row < next.Length; row++)
        {
            ReadOnlySpan<double> position = positions.Slice(row * Dimensions, Dimensions);
            if (double.IsNaN(position[0]))
                continue;
            int observation = next[row]++;
            position.CopyTo(Positions.AsSpan(observation * Dimensions));
            Slices[observation] = slice;
        }
    }

    /// <summary>Fills some rows of every slice, a slice at a time, to keep reads and writes in the cache.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Spread(ReadOnlySpan<int> tracks, int firstRow, int firstSlice, PositionStore store)
    {
        int[] slices = Slices;
        double[] positions = Positions;
        int dimensions = Dimensions;
        Span<(int Next, int End)> ranges = stackalloc (int, int)[tracks.Length];
        for (int row = 0; row < tracks.Length; row++)
        {
            int track = tracks[row];
            int found = SlicesOf(track).BinarySearch(firstSlice);
            int earlier = found < 0 ? ~found : found;
            ranges[row] = (Starts[track] + earlier, Starts[track + 1]);
        }

        for (int slice = 0; slice < store.TimeCount; slice++)
        {
            Span<double> target = store[slice].Slice(firstRow * dimensions, tracks.Length * dimensions);
            for (int row = 0; row < ranges.Length; row++)
            {
                ref int next = ref ranges[row].Next;
                bool isSeen = next < ranges[row].End && slices[next] == firstSlice + slice;
                for (int axis = 0; axis < dimensions; axis++)
                    target[(row * dimensions) + axis] = isSeen ? positions[(next * dimensions) + axis] : double.NaN;
                next += isSeen ? 1 : 0;
            }
        }
    }
}
