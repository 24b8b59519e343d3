namespace SpaceTimeDsl.Numerics;

/// <summary>Consecutive trajectories at consecutive times.</summary>
internal readonly record struct Block(int FirstRow, int Rows, int FirstTime, int Times)
{
    public bool IsEmpty => Rows == 0 || Times == 0;
}

/// <summary>Moves positions between the blocks in which ranks read or make them, and the whole slices that ranks hold.</summary>
internal static class SliceDealing
{
    /// <summary>
    /// Has each rank fill one block of a store; the blocks must tile it. <paramref name="fill"/> gets a store
    /// of the block's size, and is not called for an empty block.
    /// </summary>
    public static PositionStore Filled(
        PositionStore store,
        Block block,
        Execution execution,
        Action<PositionStore> fill
    )
    {
        if (store.Team.IsAlone)
        {
            fill(store);
            return store;
        }

        PositionStore? part = block.IsEmpty ? null : new(block.Rows, block.Times, store.Dimensions, execution);
        if (part is not null)
            fill(part);
        store.Team.Transfer(Cargo.Positions, InBlock(part, block, store.Team), InSlices(store, block));
        return store;
    }

    /// <summary>A store of which each rank fills some consecutive trajectories at all times.</summary>
    public static PositionStore FromRows(
        RowShare rows,
        int timeCount,
        int dimensions,
        Action<PositionStore> fill,
        Execution execution
    ) =>
        Filled(
            new(rows.Total, timeCount, dimensions, execution, rows.Team),
            new(rows.First, rows.Count, 0, timeCount),
            execution,
            fill
        );

    /// <summary>This rank's trajectories at all times; null if it has none.</summary>
    public static PositionStore? ToRows(PositionStore store, RowShare rows, Execution execution)
    {
        if (store.Team.IsAlone)
            return store;
        Block block = new(rows.First, rows.Count, 0, store.TimeCount);
        PositionStore? part = block.IsEmpty ? null : new(block.Rows, block.Times, store.Dimensions, execution);
        store.Team.Transfer(Cargo.Positions, InSlices(store, block), InBlock(part, block, store.Team));
        return part;
    }

    /// <summary>Shares out trajectories that only the root has. Ids and the meaning of times stay with the root.</summary>
    public static Trajectories FromRoot(Trajectories? whole, Execution execution)
    {
        Team team = execution.Team;
        double[] header = team.Joined<double>(
            whole is null
                ? []
                :
                [
                    whole.Count,
                    whole.Dimensions,
                    whole.Geometry.IsSphere ? 1 : 0,
                    whole.Geometry.DepthScale ?? 0,
                    .. whole.Geometry.Periods,
                ]
        );
        double[] times = team.Joined<double>([.. whole?.Times ?? []]);
        Geometry geometry =
            header[3] > 0 ? Geometry.SphereWithDepth(header[3])
            : header[2] > 0 ? Geometry.Sphere
            : Geometry.Periodic(header[4..]);
        var store = new PositionStore((long)header[0], times.Length, (long)header[1], execution, team);
        Block block = whole is null ? default : new(0, store.Count, 0, store.TimeCount);
        team.Transfer(Cargo.Positions, InBlock(whole?.Positions, block, team), InSlices(store, block));
        return new(store, whole?.Description ?? new() { Times = times, Geometry = geometry }, execution);
    }

    /// <summary>A copy of some slices: shared out again, or on the root alone and null elsewhere.</summary>
    public static PositionStore? Select(PositionStore store, int[] times, bool toRoot, Execution execution)
    {
        Team team = store.Team;
        PositionStore? chosen =
            toRoot && !team.IsRoot
                ? null
                : new(store.Count, times.Length, store.Dimensions, execution, toRoot ? Team.Alone : team);
        IEnumerable<int> slices = Enumerable.Range(0, times.Length);
        team.Transfer(
            Cargo.Positions,
            slices
                .Where(slice => store.Holds(times[slice]))
                .Select(slice => (toRoot ? 0 : team.HolderOf(slice), store.MemoryOf(times[slice]))),
            slices
                .Where(slice => chosen?.Holds(slice) == true)
                .Select(slice => (team.HolderOf(times[slice]), chosen!.MemoryOf(slice)))
        );
        return chosen;
    }

    /// <summary>Each time of this rank's block, with the rank that holds that slice.</summary>
    private static IEnumerable<(int Peer, Memory<double> Items)> InBlock(PositionStore? part, Block block, Team team) =>
        Enumerable
            .Range(0, part is null ? 0 : block.Times)
            .Select(time => (team.HolderOf(block.FirstTime + time), part!.MemoryOf(time)));

    /// <summary>Each piece of this rank's slices, with the rank whose block it is in.</summary>
    private static IEnumerable<(int Peer, Memory<double> Items)> InSlices(PositionStore store, Block own) =>
        store
            .Team.Joined([own])
            .SelectMany(
                (block, peer) =>
                    Enumerable
                        .Range(block.FirstTime, block.IsEmpty ? 0 : block.Times)
                        .Where(store.Holds)
                        .Select(time =>
                            (
                                peer,
                                store
                                    .MemoryOf(time)
                                    .Slice(block.FirstRow * store.Dimensions, block.Rows * store.Dimensions)
                            )
                        )
            );
}
