using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>Positions as a file lists them, in any order, until they are lined up by time. In a team, each rank adds a part of every file.</summary>
internal sealed class Observations(int dimensions, Geometry geometry, ReadContext context)
{
    private const int RowsPerChunk = 1 << 14,
        ChunksPerMemoryCheck = 1 << 10;

    /// <summary>Chunks spare the copying and the doubled memory of one growing array.</summary>
    private readonly List<(int[] Trajectories, int[] Times, double[] Positions)> chunks = [];
    private readonly List<long> fileEnds = [];
    private readonly Team team = context.Execution.Team;
    private readonly bool adjusts = context.AdjustsPositions;
    private int rowsInLast = RowsPerChunk;

    /// <summary>The number of rows, with a position or without.</summary>
    public long Rows { get; private set; }

    private long Count => ((chunks.Count - 1L) * RowsPerChunk) + rowsInLast;

    /// <summary>Adds a row. Returns why its position is impossible, or null.</summary>
    /// <param name="trajectory">An index into the ids.</param>
    /// <param name="time">An index into the times, which need be neither sorted nor distinct.</param>
    /// <param name="position">Missing if any coordinate is NaN.</param>
    [MethodImpl(Simd.FullyOptimised)]
    public string? Add(int trajectory, int time, Span<double> position)
    {
        Rows++;
        if (adjusts)
            context.Adjust(position, geometry);
        bool missing = false;
        for (int axis = 0; axis < position.Length; axis++)
        {
            missing |= double.IsNaN(position[axis]);
            if (Math.Abs(position[axis]) > geometry.LargestMagnitude(axis))
                return geometry.Objection(axis, position[axis]);
        }

        if (!missing)
            Store(trajectory, time, position);
        return null;
    }

    /// <summary>Lets a team keep the rows in the order of the files.</summary>
    public void EndFile() => fileEnds.Add(Count);

    /// <summary>Lines the rows up by time. Where a trajectory has two positions at one time, the first is kept.</summary>
    public Dataset Finish(
        double[] times,
        TrajectoryDescription description,
        string source,
        string format,
        string layout
    )
    {
        (long positions, long rows) = ((long)team.Sum(Count), (long)team.Sum(Rows));
        if (positions == 0)
            throw Dataset.AllMissing(source, layout);
        (double[] distinct, int[] sliceOf) = Ranked(team.Joined(times));
        TimeUnits.RequirePlausible(distinct[0], distinct[^1], description, source);

        Observations own = team.IsAlone
            ? this
            : SentToOwners(RowShare.Even(team, description.Ids!.Count), RowShare.Of(team, times.Length).First);
        Tracks tracks = own.Gather(sliceOf, description with { Times = distinct, Geometry = geometry }, source);
        if (rows > positions)
            context.Notes.Add(Invariant($"{rows - positions:N0} of {rows:N0} records have no position."));
        return new(
            tracks,
            positions,
            sharesClock: rows >= (long)tracks.Count * distinct.Length,
            format,
            layout,
            context
        );
    }

    private static (double[] Distinct, int[] Rank) Ranked(double[] times)
    {
        double[] sorted = [.. times];
        int[] order = [.. Enumerable.Range(0, times.Length)],
            rank = new int[times.Length];
        Array.Sort(sorted, order);
        int count = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            if (count == 0 || sorted[i] != sorted[count - 1])
                sorted[count++] = sorted[i];
            rank[order[i]] = count - 1;
        }

        return (sorted[..count], rank);
    }

    [MethodImpl(Simd.Inline)]
    private void Store(int trajectory, int time, ReadOnlySpan<double> position)
    {
        if (rowsInLast == RowsPerChunk)
            Grow();
        (int[] trajectories, int[] times, double[] positions) = chunks[^1];
        (trajectories[rowsInLast], times[rowsInLast]) = (trajectory, time);
        for (int axis = 0; axis < position.Length; axis++)
            positions[(rowsInLast * position.Length) + axis] = position[axis];
        rowsInLast++;
    }

    /// <summary>All ranks' rows for this rank's trajectories, with times as indices into the ranks' lists end to end.</summary>
    private Observations SentToOwners(RowShare share, int firstTime)
    {
        var own = new Observations(dimensions, geometry, context);
        long row = 0;
        foreach (long end in fileEnds)
        {
            List<double>[] outgoing = [.. Enumerable.Range(0, team.Size).Select(_ => new List<double>())];
            for (; row < end; row++)
            {
                (int[] trajectories, int[] times, double[] positions) = chunks[(int)(row / RowsPerChunk)];
                int at = (int)(row % RowsPerChunk);
                List<double> parcel = outgoing[share.OwnerOf(trajectories[at])];
                parcel.AddRange(trajectories[at], firstTime + times[at]);
                parcel.AddRange(positions.AsSpan(at * dimensions, dimensions));
            }

            foreach (double[] parcel in team.AllToAll<double>(peer => [.. outgoing[peer]], Cargo.Positions))
            {
                for (int at = 0; at < parcel.Length; at += 2 + dimensions)
                    own.Store((int)parcel[at], (int)parcel[at + 1], parcel.AsSpan(at + 2, dimensions));
            }
        }

        chunks.Clear();
        return own;
    }

    private void Grow()
    {
        context.Execution.Cancellation.ThrowIfCancellationRequested();
        if (chunks.Count % ChunksPerMemoryCheck == ChunksPerMemoryCheck - 1)
            Tracks.RequireRoom(Count, dimensions, context.Execution);
        chunks.Add(
            (
                GC.AllocateUninitializedArray<int>(RowsPerChunk),
                GC.AllocateUninitializedArray<int>(RowsPerChunk),
                GC.AllocateUninitializedArray<double>(RowsPerChunk * dimensions)
            )
        );
        rowsInLast = 0;
    }

    /// <summary>A counting sort by trajectory, which keeps the order of the file.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private Tracks Gather(int[] sliceOf, TrajectoryDescription description, string source)
    {
        Tracks.RequireRoom(Count, dimensions, context.Execution);
        int RowsIn(int chunk) => chunk == chunks.Count - 1 ? rowsInLast : RowsPerChunk;
        int[] starts = new int[description.Ids!.Count + 1],
            slices = GC.AllocateUninitializedArray<int>((int)Count);
        double[] positions = GC.AllocateUninitializedArray<double>(slices.Length * dimensions);
        for (int chunk = 0; chunk < chunks.Count; chunk++)
        {
            foreach (int trajectory in chunks[chunk].Trajectories.AsSpan(0, RowsIn(chunk)))
                starts[trajectory + 1]++;
        }

        for (int track = 1; track < starts.Length; track++)
            starts[track] += starts[track - 1];
        int[] next = [.. starts];
        for (int chunk = 0; chunk < chunks.Count; chunk++)
        {
            (int[] trajectories, int[] times, double[] rows) = chunks[chunk];
            for (int row = 0, count = RowsIn(chunk); row < count; row++)
            {
                int at = next[trajectories[row]]++;
                slices[at] = sliceOf[times[row]];
                for (int axis = 0; axis < dimensions; axis++)
                    positions[(at * dimensions) + axis] = rows[(row * dimensions) + axis];
            }
        }

        chunks.Clear();
        var tracks = new Tracks(description, dimensions, starts, slices, positions, team);
        TrackOrder.Settle(tracks, source, context);
        return tracks;
    }
}
