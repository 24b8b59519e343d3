using Row = System.Runtime.Intrinsics.Vector512<float>;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// One level of an aggregation multigrid cycle for Mx = b, with M = I − Q + shift·I, on sixteen vectors in single
/// precision. It makes the eigensolver's iteration count nearly independent of how closely the eigenvalues crowd
/// towards 1. Below, D is the diagonal of M and ω the damping.
/// </summary>
internal sealed unsafe class Multigrid
{
    private const float Damping = 0.9f;

    /// <summary>Corrections that are constant on each group fall short: their steps overstate their energy.</summary>
    private const float OverCorrection = 1.4f;

    private const int GroupsPerTask = 4 * SparseRows.RowsPerBlock;

    private readonly SparseRows matrix;
    private readonly Halo halo;
    private readonly Workers workers;
    private readonly NativeBuffer<Row> outbox;
    private readonly Coarsening? coarsening;
    private readonly Multigrid? coarser;

    /// <summary>1 − Q(i,i).</summary>
    private readonly float* leaving;
    private readonly Row* b;
    private readonly Row* x;

    /// <summary>Products and residuals on the way, and the solution at the end of a cycle.</summary>
    private readonly Row* work;

    /// <summary>Makes room for the vectors of a level, and of all coarser ones.</summary>
    public Multigrid(MultigridLevel level, Workers workers, NativeArena arena)
    {
        (matrix, halo, coarsening) = level;
        this.workers = workers;
        outbox = new(arena);
        b = arena.Allocate<Row>(matrix.Count);
        x = arena.Allocate<Row>(halo.Length);
        work = arena.Allocate<Row>(halo.Length);
        leaving = arena.Allocate<float>(matrix.Count);
        for (int row = 0; row < matrix.Count; row++)
            leaving[row] = (float)Math.Max(0, 1 - matrix[row][0].Value);
        if (coarsening is not null)
            coarser = new Multigrid(coarsening.Coarser, workers, arena);
    }

    /// <summary>Replaces some vectors b by a rough M⁻¹b.</summary>
    public void Apply(Panel vectors, float shift)
    {
        matrix.ForBlocks(workers, block => LoadRightSide(vectors, block));
        Cycle(shift);
        matrix.ForBlocks(workers, block => StoreSolution(vectors, block));
    }

    /// <summary>b − Mx, given Qx.</summary>
    [MethodImpl(Simd.Inline)]
    private static Row Residual(Row b, Row x, Row qx, float shift) => b - (x - qx) - (x * shift);

    /// <summary>From b, leaves the solution in work.</summary>
    private void Cycle(float shift)
    {
        matrix.ForBlocks(workers, block => SmoothFromZero(block, shift));
        if (coarsening is not null)
            CorrectOnCoarserLevel(coarsening, coarser!, shift);
        halo.Fill(x, outbox);
        matrix.ForBlocks(workers, block => Smooth(block, shift));
    }

    /// <summary>Solves for the part of the error that is constant on each group, and adds it to x.</summary>
    private void CorrectOnCoarserLevel(Coarsening step, Multigrid next, float shift)
    {
        halo.Fill(x, outbox);
        matrix.ForBlocks(workers, block => ComputeResidual(block, shift));
        workers.ForRanges(step.Groups.Count, GroupsPerTask, (start, end) =>
            Restrict(step.Groups, start, end, next.b + step.FirstGroup)
        );
        step.Complete(next.b);
        for (int visit = 0; visit < step.Visits; visit++)
        {
            if (visit > 0)
                next.KeepWhatIsUnsolved(shift);
            next.Cycle(shift);
            matrix.ForBlocks(workers, block => Prolong(step.Groups, block, next.work + step.FirstGroup));
        }
    }

    /// <summary>Prepares a further cycle, for what the last one left.</summary>
    private void KeepWhatIsUnsolved(float shift)
    {
        halo.Fill(work, outbox);
        matrix.ForBlocks(workers, block => SubtractSolved(block, shift));
    }

    /// <summary>x = ωD⁻¹b.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void SmoothFromZero(int block, float shift)
    {
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
            x[row] = b[row] * (Damping / (leaving[row] + shift));
    }

    /// <summary>work = x + ωD⁻¹(b − Mx).</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Smooth(int block, float shift)
    {
        SparseProduct.Floats(matrix, block, x, work);
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
            work[row] = x[row] + (Residual(b[row], x[row], work[row], shift) * (Damping / (leaving[row] + shift)));
    }

    /// <summary>work = b − Mx.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void ComputeResidual(int block, float shift)
    {
        SparseProduct.Floats(matrix, block, x, work);
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
            work[row] = Residual(b[row], x[row], work[row], shift);
    }

    /// <summary>b −= M · work.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void SubtractSolved(int block, float shift)
    {
        SparseProduct.Floats(matrix, block, work, x);
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
            b[row] = Residual(b[row], work[row], x[row], shift);
    }

    /// <summary>means(I) = Σ (wᵢ/w_I) work(i) over the members i of I, for some groups I.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Restrict(Aggregation groups, int start, int end, Row* means)
    {
        for (int group = start; group < end; group++)
        {
            Row mean = Row.Zero;
            for (int place = groups.Starts[group]; place < groups.Starts[group + 1]; place++)
                mean += work[groups.Members[place]] * (float)groups.Shares[place];
            means[group] = mean;
        }
    }

    /// <summary>x(i) += the correction for the group of i, enlarged.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Prolong(Aggregation groups, int block, Row* corrections)
    {
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
        {
            int group = groups.GroupOf[row];
            if (group != Aggregation.None)
                x[row] += corrections[group] * OverCorrection;
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void LoadRightSide(Panel vectors, int block)
    {
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
        {
            var halves = (Lanes*)vectors.Row(row);
            b[row] = Vector512.Narrow(halves[0], halves[1]);
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void StoreSolution(Panel vectors, int block)
    {
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
        {
            var halves = (Lanes*)vectors.Row(row);
            Row solution = work[row];
            halves[0] = Vector512.WidenLower(solution);
            halves[1] = Vector512.WidenUpper(solution);
        }
    }
}
