namespace SpaceTimeDsl.Numerics;

/// <summary>Supplies batch after batch of the slices' rows, for the rows of Q that this process has.</summary>
internal interface IBatchSource
{
    /// <summary>The batch of some consecutive slices. It is valid until the next call.</summary>
    SliceBatch Next(int firstTime, int slices);
}

/// <summary>Builds batches of whole slices. Several slices are built side by side, sharing out the threads.</summary>
internal sealed class BatchBuilder : IBatchSource
{
    private readonly SliceBatch batch;
    private readonly Workers sideBySide;
    private readonly SliceBuilder?[] builders;
    private readonly Func<SliceBuilder> newBuilder;

    /// <summary>For batches of up to <paramref name="mostSlices"/> slices.</summary>
    public BatchBuilder(
        ISliceSource source,
        OperatorDefinition definition,
        AssemblyPlan plan,
        int mostSlices,
        Workers workers,
        NativeArena scratch
    )
    {
        Pool = new SlabPool(plan.BatchBytes, workers.Count, scratch);
        batch = new SliceBatch(source.Count, mostSlices, Pool, scratch);
        sideBySide = new Workers(plan.SlicesAtOnce, workers.Cancellation);
        builders = new SliceBuilder?[plan.SlicesAtOnce];
        newBuilder = () => new SliceBuilder(source, definition, batch, workers.SharedAmong(plan.SlicesAtOnce), scratch);
    }

    public SlabPool Pool { get; }

    public SliceBatch Next(int firstTime, int slices) => Build([.. Enumerable.Range(firstTime, slices)]);

    /// <summary>The batch of any slices, in the order given. It is valid until the next call.</summary>
    public SliceBatch Build(int[] times)
    {
        batch.Clear();
        sideBySide.For(times.Length, (worker, place) =>
        {
            builders[worker] ??= newBuilder();
            builders[worker]!.Build(times[place], place);
        });
        return batch;
    }
}
