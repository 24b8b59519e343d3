using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>A stochastic matrix, or one rank's block of it, whose rows each start with the diagonal.</summary>
internal sealed unsafe class SparseMarkovOperator(
    SparseRows matrix,
    Halo halo,
    Components components,
    double[] weights,
    Workers workers,
    NativeArena arena
) : IMarkovOperator
{
    private readonly NativeBuffer<PanelRow> withGhosts = new(arena);
    private readonly NativeBuffer<PanelRow> outbox = new(arena);
    private Multigrid? multigrid;

    public RowShare Share => halo.Share;

    public Components Components { get; } = components with { Labels = halo.Share.Own(components.Labels) };

    public ReadOnlySpan<double> Weights => weights;

    public void Apply(Panel vectors, Panel product)
    {
        double* input = vectors.Row(0);
        if (!Share.Team.IsAlone)
        {
            NativeMemory.Copy(input, withGhosts.Reserve(halo.Length), (nuint)matrix.Count * (nuint)sizeof(PanelRow));
            halo.Fill(withGhosts.Items, outbox);
            input = (double*)withGhosts.Items;
        }

        matrix.ForBlocks(workers, block =>
        {
            SparseProduct.Doubles(matrix, block, input, product.Row(0));
            (int start, int end) = matrix.RowsOf(block);
            SubtractFrom((Lanes*)vectors.Row(start), (Lanes*)product.Row(start), 2 * (end - start));
        });
    }

    public void Precondition(Panel vectors, double shift) =>
        (multigrid ??= new Multigrid(matrix, halo, weights, workers, arena)).Apply(vectors, (float)shift);

    [MethodImpl(Simd.FullyOptimised)]
    private static void SubtractFrom(Lanes* minuends, Lanes* values, int count)
    {
        for (int i = 0; i < count; i++)
            values[i] = minuends[i] - values[i];
    }

    private readonly record struct PanelRow(Lanes Low, Lanes High);
}
