namespace SpaceTimeDsl.Numerics;

/// <summary>The transition matrices of a few slices, waiting to be merged. The next batch reuses the memory.</summary>
internal sealed unsafe class SliceBatch(int trajectories, int slices, SlabPool pool, NativeArena arena)
{
    private readonly SliceRow** directory = (SliceRow**)arena.Allocate<nint>((long)trajectories * slices);
    private readonly List<SlabWriter> writers = [];

    /// <summary>The row of every trajectory that takes no part in a slice.</summary>
    public SliceRow* EmptyRow { get; } = arena.AllocateZeroed<SliceRow>(1);

    /// <summary>Each trajectory's row in one slice of the batch.</summary>
    [MethodImpl(Simd.Inline)]
    public SliceRow** RowsOf(int slice) => directory + ((long)slice * trajectories);

    public SlabWriter NewWriter()
    {
        var writer = new SlabWriter(pool);
        lock (writers)
            writers.Add(writer);
        return writer;
    }

    public void Clear()
    {
        foreach (SlabWriter writer in writers)
            writer.Discard();
    }
}
