namespace SpaceTimeDsl.Numerics;

/// <summary>Slices that are all in memory, so that a loan costs nothing.</summary>
internal sealed class StoredSlices : ISliceSource
{
    private readonly int[] timesSeen;

    /// <summary>Checks the positions and takes them over, without a copy.</summary>
    public StoredSlices(PositionStore store, TrajectoryDescription description, Execution execution)
    {
        Store = store;
        Description = description.Completed(Count, TimeCount, Dimensions);
        timesSeen = PositionCheck.CountSeen(store, Description, new Workers(execution));
        foreach (int seen in timesSeen)
            PositionCount += seen;
    }

    public PositionStore Store { get; }

    public int Count => Store.Count;

    public int TimeCount => Store.TimeCount;

    public int Dimensions => Store.Dimensions;

    public long PositionCount { get; }

    public ReadOnlySpan<int> TimesSeen => timesSeen;

    public TrajectoryDescription Description { get; }

    public SliceDeal Deal => Store.Deal;

    public long Bytes => Store.Bytes;

    public TimeSlice Read(int time) => new(Store.MemoryOf(time));
}
