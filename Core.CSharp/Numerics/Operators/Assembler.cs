namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Averages the slices' transition matrices. A batch of slices is built, each in its own spatial order, and merged
/// into the rows of Q; so memory holds Q and one batch. In a team, a rank has its block of rows of both.
/// </summary>
internal static class Assembler
{
    /// <summary>Fills the rows, and returns their weights.</summary>
    public static double[] Run(
        ISliceSource source,
        double eps,
        DiffusionOptions options,
        SparseRows result,
        RowShare share,
        AssemblyPlan plan,
        MemoryBudget budget,
        Execution execution
    )
    {
        using var scratch = new NativeArena(budget);
        var workers = new Workers(execution);
        var pool = new SlabPool(plan.BatchBytes, workers.Count, scratch);
        SliceBatch batch = new(share.Count, plan.SlicesPerBatch, pool, scratch),
            built = share.Team.IsAlone ? batch : new(source.Count, plan.SlicesAtOnce, pool, scratch);
        using SliceRouter? router = share.Team.IsAlone ? null : new(built, batch, share, plan, workers, budget);
        var merger = new SliceMerger(source, options, result, workers, scratch);
        var builders = new SliceBuilder?[plan.SlicesAtOnce];
        void Build(int[] times)
        {
            built.Clear();
            new Workers(plan.SlicesAtOnce, execution.Cancellation).For(times.Length, (worker, slice) =>
                (
                    builders[worker] ??= new SliceBuilder(
                        source,
                        eps,
                        options,
                        built,
                        workers.SharedAmong(plan.SlicesAtOnce),
                        scratch
                    )
                ).Build(times[slice], slice)
            );
        }

        for (int first = 0; first < source.TimeCount; first += plan.SlicesPerBatch)
        {
            execution.Report(Stage.Assemble, (double)first / source.TimeCount);
            int slices = Math.Min(plan.SlicesPerBatch, source.TimeCount - first);
            if (router is null)
                Build([.. Enumerable.Range(first, slices)]);
            else
                router.Fill(first, slices, Build);
            source.Passed(first + slices);
            merger.Merge(batch, slices, isFirstBatch: first == 0);
        }

        budget.Release(source.Bytes - source.LastingBytes);
        execution.Report(Stage.Assemble, 1);
        return merger.Weights;
    }
}
