namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Adds batches of slices into the rows of Q. Every entry is summed in time order, which makes the result independent
/// of the batch size, the threads and the ranks.
/// </summary>
internal sealed unsafe class SliceMerger(
    ISliceSource source,
    DiffusionOptions options,
    SparseRows result,
    Workers workers,
    NativeArena scratch
)
{
    private const int RowsAhead = 2;

    private readonly RowAccumulator?[] accumulators = new RowAccumulator?[Math.Min(workers.Count, result.BlockCount)];

    /// <summary>Per row, a weight under which Q is close to self-adjoint. Each slice's matrix is exactly so under its own degrees.</summary>
    public double[] Weights { get; } = new double[result.Count];

    public void Merge(SliceBatch batch, int slices, bool isFirstBatch) =>
        workers.For(result.BlockCount, (worker, block) =>
            Merge(batch, slices, block, accumulators[worker] ??= new RowAccumulator(result, scratch), isFirstBatch)
        );

    [MethodImpl(Simd.FullyOptimised)]
    private void Merge(SliceBatch batch, int slices, int block, RowAccumulator accumulator, bool isFirstBatch)
    {
        ReadOnlySpan<int> timesSeen = source.TimesSeen[result.FirstRow..];
        int times = source.TimeCount;
        (int start, int end) = result.RowsOf(block);
        for (int trajectory = start; trajectory < end; trajectory++)
        {
            int seen = timesSeen[trajectory],
                averagedOver = options.Missing == MissingRule.Skip && seen > 0 ? seen : times;
            long more = 0;
            for (int slice = 0; slice < slices; slice++)
                more += batch.RowsOf(slice)[trajectory]->Length;
            if (isFirstBatch)
                accumulator.Start(trajectory, (double)(averagedOver - seen) / averagedOver, more);
            else
                accumulator.Resume(trajectory, more);
            AddSlices(
                batch,
                slices,
                trajectory,
                Math.Min(trajectory + RowsAhead, end - 1),
                1.0 / averagedOver,
                (double)averagedOver / times / Math.Max(1, seen),
                accumulator
            );
            accumulator.FinishRow(trajectory);
        }

        accumulator.FinishBlock(block);
    }

    [MethodImpl(Simd.FullyOptimised | MethodImplOptions.NoInlining)]
    private void AddSlices(
        SliceBatch batch,
        int slices,
        int trajectory,
        int upcoming,
        double share,
        double weightPerDegree,
        RowAccumulator accumulator
    )
    {
        double weight = Weights[trajectory];
        for (int slice = 0; slice < slices; slice++)
        {
            SliceRow** rows = batch.RowsOf(slice);
            byte* ahead = (byte*)rows[upcoming];
            Simd.Prefetch(ahead);
            Simd.Prefetch(ahead + 64);
            SliceRow* row = rows[trajectory];
            weight += weightPerDegree * row->Degree;
            accumulator.Add(SliceRow.EntriesOf(row), row->Length, row->Scale * share, (Entry*)(ahead + 128));
        }

        Weights[trajectory] = weight;
    }
}
