using System.Globalization;

namespace SpaceTimeDsl.Numerics;

/// <summary>The positions of some trajectories at common times, in any dimension, with gaps. Immutable.</summary>
public sealed class Trajectories : ISliceSource
{
    private readonly PositionStore positions;
    private readonly int[] timesSeen;

    /// <summary>Takes over the positions, without a copy.</summary>
    internal Trajectories(PositionStore positions, TrajectoryDescription? description, Execution execution)
    {
        this.positions = positions;
        Description = (description ?? new()).Completed(Count, TimeCount, Dimensions);
        timesSeen = PositionCheck.CountSeen(positions, Geometry, new Workers(execution), (trajectory, time) =>
            Invariant($"Trajectory {IdOf(trajectory)}, time {Times[time]}")
        );
        foreach (int seen in timesSeen)
            PositionCount += seen;
    }

    /// <summary>The number of trajectories, m.</summary>
    public int Count => positions.Count;

    /// <summary>The number of time slices, T.</summary>
    public int TimeCount => positions.TimeCount;

    /// <summary>The number of coordinates of a position; 2 on the sphere, or 3 with a depth.</summary>
    public int Dimensions => positions.Dimensions;

    /// <summary>The number of positions that are not missing.</summary>
    public long PositionCount { get; }

    /// <summary>The id of each trajectory.</summary>
    public IReadOnlyList<string> Ids =>
        field ??= Description.Ids ?? Enumerable.Range(0, Count).Select(IdOf).ToArray().AsReadOnly();

    /// <summary>The time of each slice.</summary>
    public IReadOnlyList<double> Times => Description.Times!;

    /// <summary>If set, <see cref="Times"/> are seconds since this instant.</summary>
    public DateTimeOffset? Epoch => Description.Epoch;

    /// <summary>The name of each coordinate.</summary>
    public IReadOnlyList<string> Coordinates => Description.Coordinates!;

    /// <summary>How distances are measured.</summary>
    public Geometry Geometry => Description.Geometry;

    TrajectoryDescription ISliceSource.Description => Description;

    Team ISliceSource.Team => positions.Team;

    long ISliceSource.Bytes => positions.Bytes;

    long ISliceSource.LastingBytes => positions.LastingBytes;

    ReadOnlySpan<int> ISliceSource.TimesSeen => timesSeen;

    internal TrajectoryDescription Description { get; }

    internal PositionStore Positions => positions;

    /// <summary>One coordinate of one position, or NaN if the position is missing.</summary>
    public double this[int trajectory, int time, int axis] =>
        Slice(time).Slice(checked(trajectory * Dimensions), Dimensions)[axis];

    /// <summary>Copies an array of trajectory × time × coordinate. A position with any NaN is missing.</summary>
    public static Trajectories FromArray(double[,,] positions, TrajectoryDescription? description = null)
    {
        ArgumentNullException.ThrowIfNull(positions);
        (int first, int second, int third) = (
            positions.GetLowerBound(0),
            positions.GetLowerBound(1),
            positions.GetLowerBound(2)
        );
        return Create(
            positions.GetLength(0),
            positions.GetLength(1),
            positions.GetLength(2),
            (i, t, axis) => positions[first + i, second + t, third + axis],
            description
        );
    }

    /// <summary>Asks a function for each coordinate, given (trajectory, time, axis). A position with any NaN is missing.</summary>
    public static Trajectories Create(
        int count,
        int timeCount,
        int dimensions,
        Func<int, int, int, double> coordinate,
        TrajectoryDescription? description = null
    )
    {
        ArgumentNullException.ThrowIfNull(coordinate);
        var store = new PositionStore(count, timeCount, dimensions, Execution.Default);
        for (int time = 0; time < timeCount; time++)
        {
            Span<double> slice = store[time];
            for (int i = 0; i < slice.Length; i++)
                slice[i] = coordinate(i / dimensions, time, i % dimensions);
        }

        return new(store, description, Execution.Default with { Threads = 1 });
    }

    /// <summary>The positions at one time, as trajectory × coordinate. A missing position is NaN throughout.</summary>
    public ReadOnlySpan<double> Slice(int time) => positions[time];

    /// <summary>The same positions under another distance.</summary>
    public Trajectories WithGeometry(Geometry geometry, Execution? execution = null) =>
        new(positions, Description with { Geometry = geometry }, execution ?? Execution.Default);

    /// <summary>The chosen trajectories at the chosen times, in the order given. Ids carry over.</summary>
    /// <param name="trajectories">Indices of trajectories; all if null.</param>
    /// <param name="times">Indices of time slices; all if null.</param>
    public Trajectories Subset(IEnumerable<int>? trajectories = null, IEnumerable<int>? times = null)
    {
        int[] rows = Chosen(trajectories, Count, "trajectory"),
            slices = Chosen(times, TimeCount, "time slice");
        TrajectoryDescription description = Description with
        {
            Ids = Array.ConvertAll(rows, IdOf),
            Times = Array.ConvertAll(slices, time => Times[time]),
        };
        return Create(
            rows.Length,
            slices.Length,
            Dimensions,
            (i, t, axis) => this[rows[i], slices[t], axis],
            description
        );
    }

    /// <summary>A random choice of trajectories, in their original order.</summary>
    public Trajectories TakeRandom(int count, int seed = 0) =>
        count >= 1 && count <= Count
            ? Subset(new SeededRandom(seed).Choose(count, Count).Order())
            : throw new InputException(Invariant($"Cannot take {count} trajectories; choose between 1 and {Count}."));

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{Count:N0} trajectories × {TimeCount:N0} times in ({string.Join(", ", Coordinates)}), {Geometry}, {1 - (PositionCount / ((double)Count * TimeCount)):0.#%} missing"
        );

    TimeSlice ISliceSource.Read(int time) => new(positions.MemoryOf(time));

    void ISliceSource.Passed(int time) => positions.Passed(time);

    internal string IdOf(int trajectory) =>
        Description.Ids?[trajectory] ?? trajectory.ToString(CultureInfo.InvariantCulture);

    private static int[] Chosen(IEnumerable<int>? indices, int count, string what)
    {
        int[] chosen = [.. indices ?? Enumerable.Range(0, count)];
        foreach (int index in chosen)
        {
            if (index < 0 || index >= count)
                throw new InputException(Invariant($"There is no {what} {index}; they are numbered 0…{count - 1}."));
        }

        return chosen;
    }
}
