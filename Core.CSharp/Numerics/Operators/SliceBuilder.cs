namespace SpaceTimeDsl.Numerics;

/// <summary>Builds whole slices, one at a time, into a batch. Several work side by side, each with its share of the threads.</summary>
internal sealed unsafe class SliceBuilder
{
    private readonly ISliceSource source;
    private readonly SliceBatch batch;
    private readonly Workers workers;
    private readonly SliceKernel kernel;
    private readonly RowBuilder[] rowBuilders;

    public SliceBuilder(
        ISliceSource source,
        double eps,
        DiffusionOptions options,
        SliceBatch batch,
        Workers workers,
        NativeArena arena
    )
    {
        (this.source, this.batch, this.workers) = (source, batch, workers);
        kernel = new SliceKernel(source, eps, options, workers, arena);
        rowBuilders = new RowBuilder[Math.Min(workers.Count, Workers.Chunks(source.Count, KernelBlock.Points))];
        for (int worker = 0; worker < rowBuilders.Length; worker++)
        {
            rowBuilders[worker] =
                options.Operator == DiffusionOperator.Simplified
                    ? new SimplifiedRows(batch)
                    : new ForwardBackwardRows(batch, source.Count, arena);
        }
    }

    public void Build(int time, int placeInBatch)
    {
        kernel.Load(time);
        SliceRow** rows = batch.RowsOf(placeInBatch);
        workers.For(kernel.BlockCount, (worker, block) => rowBuilders[worker].Build(kernel, kernel[block], rows));
        for (int missing = kernel.Slice.Count; missing < source.Count; missing++)
            rows[kernel.Slice.Trajectories[missing]] = batch.Missing;
    }
}
