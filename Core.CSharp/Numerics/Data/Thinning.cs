namespace SpaceTimeDsl.Numerics;

/// <summary>Ways to thin and damage data, for speed or to test how robust a result is.</summary>
public static class Thinning
{
    /// <summary>The slices between two times, both included.</summary>
    public static Trajectories During(this Trajectories trajectories, double first, double last)
    {
        ArgumentNullException.ThrowIfNull(trajectories);
        return trajectories.Slices(trajectories.SlicesBetween(first, last), Execution.Default);
    }

    /// <summary>The first slice, and every nth after it.</summary>
    public static Trajectories EveryNth(this Trajectories trajectories, int stride)
    {
        ArgumentNullException.ThrowIfNull(trajectories);
        return stride >= 1
            ? trajectories.Slices(
                [.. Enumerable.Range(0, trajectories.TimeCount).Where(time => time % stride == 0)],
                Execution.Default
            )
            : throw new InputException(Invariant($"The stride is {stride}; it must be at least 1."));
    }

    /// <summary>Makes a share of the positions missing, chosen at random in both space and time.</summary>
    public static Trajectories Destroy(this Trajectories trajectories, double share, int seed = 0)
    {
        ArgumentNullException.ThrowIfNull(trajectories);
        if (share is not (>= 0 and <= 1))
            throw new InputException(Invariant($"The share to destroy is {share}; it must be between 0 and 1."));
        var store = new PositionStore(
            trajectories.Count,
            trajectories.TimeCount,
            trajectories.Dimensions,
            Execution.Default
        );
        var random = new SeededRandom(seed, stream: 1);

        // Selection sampling destroys exactly the share asked for.
        long left = trajectories.PositionCount,
            doomed = (long)Math.Round(share * left);
        for (int time = 0; time < store.TimeCount; time++)
        {
            Span<double> slice = store[time];
            trajectories.Slice(time).CopyTo(slice);
            for (int first = 0; first < slice.Length; first += store.Dimensions)
            {
                if (double.IsNaN(slice[first]) || random.NextDouble() * left-- >= doomed)
                    continue;
                slice[first] = double.NaN;
                doomed--;
            }
        }

        return new(store, trajectories.Description, Execution.Default with { Threads = 1 });
    }

    /// <summary>The slice nearest to a time, which must lie within the data's span.</summary>
    internal static int SliceAt(this Trajectories trajectories, double time)
    {
        IReadOnlyList<double> times = trajectories.Times;
        double slack = (times.Max() - times.Min()) / times.Count / 2;
        return time >= times.Min() - slack && time <= times.Max() + slack
            ? Enumerable.Range(0, times.Count).MinBy(slice => Math.Abs(times[slice] - time))
            : throw new InputException(
                Invariant($"There is no slice near time {time}; the data runs from {times[0]} to {times[^1]}.")
            );
    }

    internal static int[] SlicesBetween(this Trajectories trajectories, double first, double last)
    {
        // Times such as 0.1 × 3 miss their round value by a rounding error.
        IReadOnlyList<double> times = trajectories.Times;
        double slack = 1e-9 * (times.Max() - times.Min()) / times.Count,
            low = Math.Min(first, last) - slack,
            high = Math.Max(first, last) + slack;
        return
            Enumerable.Range(0, times.Count).Where(time => times[time] >= low && times[time] <= high).ToArray()
                is [_, ..] slices
            ? slices
            : throw new InputException(
                Invariant(
                    $"No time slice lies between {first} and {last}; the data runs from {times[0]} to {times[^1]}."
                )
            );
    }

    /// <summary>At most some number of indices below a count, evenly spread, with the first and the last.</summary>
    internal static int[] Spread(int count, int most) =>
        [
            .. Enumerable
                .Range(0, Math.Min(count, most))
                .Select(i => count <= most ? i : (int)Math.Round(i * (count - 1.0) / Math.Max(1, most - 1))),
        ];

    /// <summary>A copy of some slices; the trajectories themselves if those are all.</summary>
    internal static Trajectories Slices(this Trajectories trajectories, int[] times, Execution execution) =>
        times.Length == trajectories.TimeCount ? trajectories : trajectories.Copy(times, toRoot: false, execution)!;

    /// <summary>A copy of some slices on the root, and null on the other ranks.</summary>
    internal static Trajectories? SlicesOnRoot(this Trajectories trajectories, int[] times, Execution execution) =>
        trajectories.Copy(times, toRoot: true, execution);

    private static Trajectories? Copy(this Trajectories trajectories, int[] times, bool toRoot, Execution execution) =>
        SliceDealing.Select(trajectories.Positions, times, toRoot, execution) is PositionStore store
            ? new(
                store,
                trajectories.Description with
                {
                    Times = Array.ConvertAll(times, time => trajectories.Times[time]),
                },
                execution
            )
            : null;
}
