namespace SpaceTimeDsl.Numerics;

/// <summary>A = I − Q for a Q that is stored, with a multigrid preconditioner that is built on first use.</summary>
internal sealed unsafe class SparseMarkovOperator(
    DistributedMatrix matrix,
    NullSpace nullSpace,
    Workers workers,
    NativeArena arena
) : IMarkovOperator
{
    private readonly NativeBuffer<PanelRow> withGhosts = new(arena);
    private readonly NativeBuffer<PanelRow> outbox = new(arena);
    private Multigrid? multigrid;

    public VectorSpace Space => matrix.Space;

    public NullSpace NullSpace { get; } = nullSpace.HeldPart(matrix.Space);

    public ReadOnlySpan<double> Weights => matrix.Weights;

    public void Apply(Panel vectors, Panel product)
    {
        SparseRows rows = matrix.Rows;
        var input = (double*)matrix.Halo.WithGhosts((PanelRow*)vectors.Row(0), withGhosts, outbox);
        rows.ForBlocks(workers, block =>
        {
            // Ax = x − Qx.
            SparseProduct.Doubles(rows, block, input, product.Row(0));
            (int start, int end) = rows.RowsOf(block);
            SubtractFrom((Lanes*)vectors.Row(start), (Lanes*)product.Row(start), Panel.LanesPerRow * (end - start));
        });
    }

    public void Precondition(Panel vectors, double shift)
    {
        multigrid ??= new Multigrid(Coarsening.Hierarchy(matrix, workers, arena), workers, arena);
        multigrid.Apply(vectors, (float)shift);
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void SubtractFrom(Lanes* minuends, Lanes* values, int count)
    {
        for (int i = 0; i < count; i++)
            values[i] = minuends[i] - values[i];
    }

    private readonly record struct PanelRow(Lanes Low, Lanes High);
}
