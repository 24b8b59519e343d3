namespace SpaceTimeDsl.Numerics;

/// <summary>Trajectories on their own clocks. Only the positions that were observed take room. In a team, each rank has the observations of an even share of the trajectories, and the others are empty.</summary>
/// <param name="Description">With ids, and with every distinct time in rising order.</param>
/// <param name="Dimensions">The number of coordinates.</param>
/// <param name="Starts">Where each trajectory's observations begin, and then where the last one's end.</param>
/// <param name="Slices">For each observation, the index of its time; rising within a trajectory.</param>
/// <param name="Positions">Observation × coordinate, with none missing.</param>
/// <param name="Team">The ranks that share them.</param>
internal sealed record Tracks(
    TrajectoryDescription Description,
    int Dimensions,
    int[] Starts,
    int[] Slices,
    double[] Positions,
    Team Team
)
{
    private const int TracksPerTask = 256;

    public double[] Times { get; } = [.. Description.Times!];

    public int Count => Starts.Length - 1;

    /// <summary>On all ranks together.</summary>
    public long CountPositions() => (long)Team.Sum(Starts[^1]);

    public static Tracks Of(Trajectories trajectories, Execution execution)
    {
        int dimensions = trajectories.Dimensions;
        var share = RowShare.Even(((ISliceSource)trajectories).Team, trajectories.Count);
        int[] seen = ((ISliceSource)trajectories).TimesSeen.Slice(share.First, share.Count).ToArray();
        long positionCount = seen.Sum(count => (long)count);
        RequireRoom(positionCount, dimensions, execution);
        int[] order = [.. Enumerable.Range(0, trajectories.TimeCount).OrderBy(time => trajectories.Times[time])];
        double[] times = Array.ConvertAll(order, time => trajectories.Times[time]);
        if (times.Distinct().Count() < times.Length)
        {
            throw new InputException(
                "Two time slices have the same time, so there is no one position to interpolate from. Give each slice its own time."
            );
        }

        int[] starts = new int[trajectories.Count + 1],
            slices = new int[positionCount];
        for (int row = 0; row < trajectories.Count; row++)
            starts[row + 1] = starts[row] + (share.Owns(row) ? seen[row - share.First] : 0);
        int[] next = starts[share.First..];
        Func<int, TimeSlice> read = SliceDealing.ToRows(trajectories, share, execution);
        double[] positions = new double[slices.Length * dimensions];
        for (int slice = 0; slice < order.Length; slice++)
        {
            using TimeSlice lent = read(order[slice]);
            ReadOnlySpan<double> all = lent.Positions;
            for (int row = 0; row < share.Count; row++)
            {
                if (double.IsNaN(all[row * dimensions]))
                    continue;
                all.Slice(row * dimensions, dimensions).CopyTo(positions.AsSpan(next[row] * dimensions));
                slices[next[row]++] = slice;
            }
        }

        return new(
            trajectories.Description with
            {
                Ids = trajectories.Ids,
                Times = times,
            },
            dimensions,
            starts,
            slices,
            positions,
            share.Team
        );
    }

    public static void RequireRoom(long observations, int dimensions, Execution execution)
    {
        MemoryBudget.Require(
            execution,
            observations * (4.0 + (8.0 * dimensions)),
            Invariant($"Holding {observations:N0} positions"),
            "Use a part of the data, or raise the limit."
        );
        if (observations * dimensions > Array.MaxLength)
        {
            throw new InputException(
                Invariant(
                    $"There are {observations:N0} positions, but at most 2³¹ coordinates can be lined up by time. Use a part of the data, or an array."
                )
            );
        }
    }

    /// <summary>Those of some tracks, in rising order, that have observations and meet a condition on them.</summary>
    public int[] Where(int[] among, Predicate<int> condition) =>
        Team.Joined(Array.FindAll(among, track => !SlicesOf(track).IsEmpty && condition(track)));

    public ReadOnlySpan<int> SlicesOf(int track) => Slices.AsSpan(Starts[track]..Starts[track + 1]);

    public ReadOnlySpan<double> Position(int observation) => Positions.AsSpan(observation * Dimensions, Dimensions);

    /// <summary>The median time between a trajectory's observations, or NaN if it has fewer than two.</summary>
    public double UsualStepOf(int track)
    {
        ReadOnlySpan<int> slices = SlicesOf(track);
        double[] steps = new double[Math.Max(0, slices.Length - 1)];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = Times[slices[i + 1]] - Times[slices[i]];
        return Quantile(steps, 0.5);
    }

    /// <summary>The median of the trajectories' own steps, or NaN if none is seen twice.</summary>
    public double UsualStep() =>
        Quantile(Team.Joined<double>([.. Enumerable.Range(0, Count).Select(UsualStepOf).Where(step => step > 0)]), 0.5);

    /// <summary>Sorts the values in passing.</summary>
    public static double Quantile(double[] values, double share)
    {
        Array.Sort(values);
        return values.Length > 0 ? values[(int)(share * (values.Length - 1))] : double.NaN;
    }

    /// <summary>The chosen trajectories, with a slice for each distinct time in a range.</summary>
    public Trajectories AsRecorded(int[] chosen, int firstSlice, int sliceCount, Execution execution) =>
        ToSlices(chosen, Times[firstSlice..(firstSlice + sliceCount)], execution, (own, store) =>
            new Workers(execution).ForRanges(own.Length, TracksPerTask, (start, end) =>
                Spread(own.AsSpan(start..end), start, firstSlice, store)
            )
        );

    /// <summary>The chosen trajectories at some times. Each rank fills a store with a row for each of those that it has.</summary>
    public Trajectories ToSlices(int[] chosen, double[] times, Execution execution, Action<int[], PositionStore> fill)
    {
        int[] own = Array.FindAll(chosen, RowShare.Even(Team, Count).Owns);
        PositionStore store = SliceDealing.FromRows(
            RowShare.Of(Team, own.Length),
            times.Length,
            Dimensions,
            part => fill(own, part),
            execution
        );
        return new(
            store,
            Description with
            {
                Ids = Array.ConvertAll(chosen, track => Description.Ids![track]),
                Times = times,
            },
            execution
        );
    }

    /// <summary>Fills some rows of every slice, a slice at a time, so that both reading and writing stay in the cache.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Spread(ReadOnlySpan<int> tracks, int firstRow, int firstSlice, PositionStore store)
    {
        (int[] slices, double[] positions, int dimensions) = (Slices, Positions, Dimensions);
        Span<(int Next, int End)> ranges = stackalloc (int, int)[tracks.Length];
        for (int row = 0; row < tracks.Length; row++)
        {
            ranges[row] = (
                Starts[tracks[row]]
                    + (SlicesOf(tracks[row]).BinarySearch(firstSlice) is var found && found < 0 ? ~found : found),
                Starts[tracks[row] + 1]
            );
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
