using Row = System.Runtime.Intrinsics.Vector512<float>;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// One level of an aggregation multigrid cycle for (I − Q + shift·I)x = b, on sixteen vectors in single precision.
/// It makes the eigensolver's iteration count nearly independent of how closely the eigenvalues crowd towards 1.
/// </summary>
internal sealed unsafe class Multigrid
{
    private const float Damping = 0.9f;

    /// <summary>Corrections that are constant on each group fall short, since their steps overstate their energy.</summary>
    private const float OverCorrection = 1.4f;

    /// <summary>A coarse level with fewer nonzeros than this is copied to every rank, since messages would cost more than it does.</summary>
    private const long SmallLevel = 50_000;

    private readonly SparseRows matrix;
    private readonly Halo halo;
    private readonly NativeBuffer<Row> outbox;
    private readonly Workers workers;
    private readonly Aggregation groups;
    private readonly Multigrid? coarser;

    /// <summary>If every rank has the whole of the coarser level, the rows of it that are this rank's groups.</summary>
    private readonly RowShare? ownGroups;

    /// <summary>Two visits to the coarser level make a W-cycle, which is affordable only if that level is much smaller.</summary>
    private readonly int visits;

    /// <summary>1 − Q(i,i).</summary>
    private readonly float* leaving;
    private readonly Row* b;
    private readonly Row* x;
    private readonly Row* work;

    /// <summary>The last argument is the most nonzeros that a level may have and still be copied to every rank.</summary>
    public Multigrid(
        SparseRows matrix,
        Halo halo,
        double[] weights,
        Workers workers,
        NativeArena arena,
        double? affordable = null
    )
    {
        (this.matrix, this.halo, this.workers, outbox) = (matrix, halo, workers, new(arena));
        b = arena.Allocate<Row>(matrix.Count);
        x = arena.Allocate<Row>(halo.Length);
        work = arena.Allocate<Row>(halo.Length);
        leaving = arena.Allocate<float>(matrix.Count);
        for (int row = 0; row < matrix.Count; row++)
            leaving[row] = (float)Math.Max(0, 1 - matrix[row][0].Value);
        groups = new Aggregation(matrix, weights, workers.Cancellation);
        Team team = halo.Share.Team;
        var share = RowShare.Of(team, groups.Weights.Length);
        if (share.Total <= 1)
            return;

        SparseRows lumped = groups.Lump(matrix, halo, share, workers, arena);
        double nonzeros = team.Sum(matrix.CountNonzeros()),
            coarseNonzeros = team.Sum(lumped.CountNonzeros());
        visits = 3 * coarseNonzeros < nonzeros ? 2 : 1;
        affordable ??= nonzeros / team.Size;

        // Groups never span ranks, so coarsening stalls once most links do.
        bool isStalled = share.Total > 0.75 * halo.Share.Total;
        if (!team.IsAlone && (coarseNonzeros <= SmallLevel || (isStalled && coarseNonzeros <= affordable)))
        {
            (lumped, ownGroups) = (lumped.Joined(team, arena), share);
            coarser = new Multigrid(
                lumped,
                new Halo(lumped, RowShare.Even(Team.Alone, share.Total), workers),
                team.Joined(groups.Weights),
                workers,
                arena
            );
        }
        else if (team.IsAlone || !isStalled)
        {
            coarser = new Multigrid(
                lumped,
                new Halo(lumped, share, workers),
                groups.Weights,
                workers,
                arena,
                affordable
            );
        }
    }

    private enum Step
    {
        /// <summary>x = a Jacobi step from zero.</summary>
        Start,

        /// <summary>work = b − Ax.</summary>
        Residual,

        /// <summary>x += the coarser level's solution.</summary>
        Correct,

        /// <summary>work = a Jacobi step from x.</summary>
        Smooth,
    }

    public void Apply(Panel vectors, float shift)
    {
        matrix.ForBlocks(workers, block => Convert(vectors, block, narrow: true));
        Cycle(shift);
        matrix.ForBlocks(workers, block => Convert(vectors, block, narrow: false));
    }

    /// <summary>From b, leaves the solution in work.</summary>
    private void Cycle(float shift)
    {
        Sweep(Step.Start, shift);
        if (coarser is not null)
        {
            Sweep(Step.Residual, shift);
            workers.ForRanges(groups.Weights.Length, 4 * SparseRows.RowsPerBlock, Restrict);
            ownGroups?.Complete(coarser.b);
            for (int visit = 1; visit <= visits; visit++)
            {
                coarser.Cycle(shift);
                Sweep(Step.Correct, shift);
                if (visit == visits)
                    break;
                coarser.halo.Fill(coarser.work, coarser.outbox);
                coarser.matrix.ForBlocks(workers, block => coarser.SubtractSolved(block, shift));
            }
        }

        Sweep(Step.Smooth, shift);
    }

    private void Sweep(Step step, float shift)
    {
        if (step is Step.Residual or Step.Smooth)
            halo.Fill(x, outbox);
        matrix.ForBlocks(workers, block => Sweep(step, block, shift));
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void Sweep(Step step, int block, float shift)
    {
        if (step is Step.Residual or Step.Smooth)
            SparseProduct.Floats(matrix, block, x, work);
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start, firstGroup = ownGroups?.First ?? 0; row < end; row++)
        {
            if (step == Step.Start)
                x[row] = b[row] * (Damping / (leaving[row] + shift));
            else if (step == Step.Residual)
                work[row] = Residual(b[row], x[row], work[row], shift);
            else if (step == Step.Smooth)
                work[row] = x[row] + (Residual(b[row], x[row], work[row], shift) * (Damping / (leaving[row] + shift)));
            else if (groups.GroupOf[row] >= 0)
                x[row] += coarser!.work[firstGroup + groups.GroupOf[row]] * OverCorrection;
        }
    }

    [MethodImpl(Simd.Inline)]
    private static Row Residual(Row b, Row x, Row qx, float shift) => b - (x - qx) - (x * shift);

    /// <summary>Makes b what the last cycle left unsolved.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void SubtractSolved(int block, float shift)
    {
        SparseProduct.Floats(matrix, block, work, x);
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
            b[row] = Residual(b[row], work[row], x[row], shift);
    }

    /// <summary>Averages the residual over each of some groups.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Restrict(int start, int end)
    {
        Row* means = coarser!.b + (ownGroups?.First ?? 0);
        for (int group = start; group < end; group++)
        {
            Row mean = Row.Zero;
            for (int place = groups.Starts[group]; place < groups.Starts[group + 1]; place++)
                mean += work[groups.Members[place]] * (float)groups.Shares[place];
            means[group] = mean;
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void Convert(Panel vectors, int block, bool narrow)
    {
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
        {
            var halves = (Lanes*)vectors.Row(row);
            if (narrow)
                b[row] = Vector512.Narrow(halves[0], halves[1]);
            else
                (halves[0], halves[1]) = (Vector512.WidenLower(work[row]), Vector512.WidenUpper(work[row]));
        }
    }
}
