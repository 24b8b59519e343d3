namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Takes the mean over time of the slices' transition matrices. A batch of slices is built, each in its own spatial
/// order, and merged into the rows of Q; so memory holds Q and one batch. In a team, a rank has its block of rows of
/// both.
/// </summary>
internal sealed class Assembler(
    ISliceSource source,
    OperatorDefinition definition,
    AssemblyPlan plan,
    MemoryBudget budget,
    Execution execution
)
{
    private readonly Workers workers = new(execution);

    public DistributedMatrix MeanOverTime() =>
        DistributedMatrix.Assemble(
            source.Team,
            source.Count,
            plan.Nonzeros,
            FillRows,
            budget,
            execution,
            dropZeros: definition.MissingData.LeavesZeros
        );

    /// <summary>Returns the rows' weights.</summary>
    private double[] FillRows(SparseRows rows, RowShare share)
    {
        using var scratch = new NativeArena(budget);
        var merger = new SliceMerger(source, definition.MissingData, rows, workers, scratch);
        if (share.Team.IsAlone)
        {
            MergeAll(new BatchBuilder(source, definition, plan, plan.SlicesPerBatch, workers, scratch), merger);
        }
        else
        {
            var builder = new BatchBuilder(source, definition, plan, plan.SlicesAtOnce, workers, scratch);
            using var router = new SliceRouter(builder, share, plan, workers, scratch);
            MergeAll(router, merger);
        }

        return merger.Weights;
    }

    private void MergeAll(IBatchSource batches, SliceMerger merger)
    {
        for (int first = 0; first < source.TimeCount; first += plan.SlicesPerBatch)
        {
            execution.Report(Stage.Assemble, (double)first / source.TimeCount);
            int slices = Math.Min(plan.SlicesPerBatch, source.TimeCount - first);
            SliceBatch batch = batches.Next(first, slices);
            source.Passed(first + slices);
            merger.Merge(batch, slices, isFirstBatch: first == 0);
        }

        budget.Release(source.Bytes - source.LastingBytes);
        execution.Report(Stage.Assemble, 1);
    }
}
