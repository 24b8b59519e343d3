namespace SpaceTimeDsl.Numerics;

/// <summary>Holds one slice's K and its row factors, in spatial order. Reused from slice to slice.</summary>
internal sealed unsafe class SliceKernel
{
    /// <summary>A rough size for a row of K. It sets only the size of the slabs.</summary>
    private const long TypicalRowBytes = 1000;

    private readonly IKernelBuilder builder;
    private readonly SpaceTimeDiffusionMap map;
    private readonly Workers workers;
    private readonly KernelBlock[] blocks;
    private readonly SlabWriter[] writers;

    public SliceKernel(ISliceSource source, OperatorDefinition definition, Workers workers, NativeArena arena)
    {
        this.workers = workers;
        map = definition.Map;
        builder = definition.KernelSource.NewBuilder(source, workers, arena);
        Points = builder.Points;
        Factors = arena.AllocateZeroed<double>(Simd.RoundUp(source.Count));

        blocks = new KernelBlock[Workers.Chunks(source.Count, KernelBlock.Points)];
        for (int block = 0; block < blocks.Length; block++)
            blocks[block] = new KernelBlock(block * KernelBlock.Points, arena.Allocate<long>(KernelBlock.Points + 1));

        var pool = new SlabPool(TypicalRowBytes * source.Count, workers.Count, arena);
        writers = new SlabWriter[KernelBlock.BusyWorkers(source.Count, workers)];
        for (int worker = 0; worker < writers.Length; worker++)
            writers[worker] = new SlabWriter(pool);
    }

    public PointOrder Points { get; }

    /// <summary>Per point, what <see cref="SpaceTimeDiffusionMap.ToRowFactors"/> made of its row sum.</summary>
    public double* Factors { get; }

    public int BlockCount => Workers.Chunks(Points.Count, KernelBlock.Points);

    public KernelBlock this[int block] => blocks[block];

    public void Load(TimeSlice slice)
    {
        foreach (SlabWriter writer in writers)
            writer.Discard();
        builder.Load(slice);
        workers.For(BlockCount, (worker, block) => Fill(blocks[block], slice, worker));
    }

    /// <summary>One point's neighbours and their weights; returns how many.</summary>
    [MethodImpl(Simd.Inline)]
    public int Row(int point, out int* neighbours, out double* weights)
    {
        KernelBlock block = blocks[(uint)point / KernelBlock.Points];
        long* offsets = block.Offsets + ((uint)point % KernelBlock.Points);
        neighbours = block.Neighbours + offsets[0];
        weights = block.Weights + offsets[0];
        return (int)(offsets[1] - offsets[0]);
    }

    private void Fill(KernelBlock block, TimeSlice slice, int worker)
    {
        block.Count = Math.Min(KernelBlock.Points, Points.Count - block.First);
        builder.Fill(block, slice, worker, writers[worker]);
        block.SumRows(Factors + block.First);
        map.ToRowFactors(Factors + block.First, block.Count);
    }
}
