namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Finds AX = XT for the eigenvalues of smallest real part, with X orthonormal and T quasi-triangular. Each iteration
/// adds the preconditioned residuals to the search space, and restarts it on the leading Schur vectors and those of the
/// iteration before (Stathopoulos and Saad's "+k" restart, 1998). Without a preconditioner this is block Krylov–Schur.
/// The block is wider than the number wanted, so it holds every wanted copy of a repeated eigenvalue.
/// </summary>
internal sealed class BlockDavidson
{
    private const int Width = Panel.Width,
        GuardVectors = 4,
        LargestDenseProblem = 128;

    /// <summary>The search space in blocks: current, previous and new vectors; and more if that stalls.</summary>
    private const int UsualBlocks = 3,
        BlocksWhenStalled = 8;

    /// <summary>A stall is this many iterations without a tenfold gain.</summary>
    private const int Patience = 25;

    private readonly IMarkovOperator matrix;
    private readonly PanelAlgebra algebra;
    private readonly SearchSpace space;
    private readonly Execution execution;
    private readonly int wanted;
    private readonly int blockPanels;
    private readonly int mostIterations;
    private readonly double firstResidual;
    private bool residualsWereLent;
    private int stalls;
    private int iterations;
    private (int Iteration, double Residual) lastGain = (0, double.PositiveInfinity);

    public BlockDavidson(
        IMarkovOperator matrix,
        PanelAlgebra algebra,
        int wanted,
        SpectrumOptions options,
        Execution execution
    )
    {
        (this.matrix, this.algebra, this.wanted, this.execution) = (matrix, algebra, wanted, execution);
        (space, mostIterations) = (new SearchSpace(matrix, algebra, options.Tolerance), options.MaxIterations);
        int dimension = matrix.Components.ConnectedCount - matrix.Components.Sizes.Length;
        blockPanels = Math.Min(PanelsPerBlock(wanted), Workers.Chunks(dimension, Width));
        if (dimension <= Math.Max(LargestDenseProblem, (UsualBlocks + 1) * blockPanels * Width))
            StartWithEverything(Workers.Chunks(dimension, Width));
        else
            StartAtRandom(options.Seed);
        Extract(hasPrevious: false);
        firstResidual = Residual;
    }

    /// <summary>T, for the whole block.</summary>
    public Dense Schur { get; private set; } = null!;

    /// <summary>X, for the whole block.</summary>
    public Panel[] Vectors => space.Basis(blockPanels);

    /// <summary>AX, for the whole block.</summary>
    public Panel[] Images => space.Images(blockPanels);

    public int Products => space.Products;

    /// <summary>The largest norm among the wanted columns of AX − XT.</summary>
    public double Residual { get; private set; }

    public static int PanelsPerBlock(int wanted) => Workers.Chunks(wanted + GuardVectors, Width);

    /// <summary>Iterates until the residual is below the tolerance. May be called again with a smaller one.</summary>
    public void Converge(double tolerance)
    {
        if (residualsWereLent)
            MeasureResiduals();

        // Where the wanted eigenvalues are themselves tiny, any smooth vector would pass an absolute test.
        double Goal() => Math.Min(tolerance, Math.Max(1e-3 * Schur[wanted - 1, wanted - 1], 1e-13));
        for (double done = 0; !(Residual <= Goal()); )
        {
            if (++iterations > mostIterations || !double.IsFinite(Residual))
                throw NotConverged(Residual, Goal());
            done = Math.Max(done, Math.Log(firstResidual / Residual) / Math.Log(firstResidual / Goal()));
            execution.Report(Stage.Eigenpairs, done);
            if (Residual < lastGain.Residual / 10)
                lastGain = (iterations, Residual);
            else if (iterations - lastGain.Iteration >= Patience)
                (stalls, lastGain) = (stalls + 1, (iterations, Residual));

            // After repeated stalls, plain Krylov steps take turns with the preconditioner, which may be what is wrong.
            if (stalls < 2 || stalls % 2 == 1)
                Precondition(Math.Max(0.02 * Schur[wanted - 1, wanted - 1], 1e-9));
            space.Extend(blockPanels);
            Extract(hasPrevious: true);
        }
    }

    /// <summary>Two panels to use until the next <see cref="Converge"/>.</summary>
    public (Panel First, Panel Second) LendScratch()
    {
        residualsWereLent = true;
        return (space.Spare(1)[0], space.Images(space.Panels + 1)[^1]);
    }

    public ComputationException NotConverged(double residual, double goal) =>
        new(
            Invariant(
                $"The eigensolver did not converge: after {Math.Min(iterations, mostIterations)} iterations the largest residual is {residual:0.0e0}, and {goal:0.0e0} is needed. Try a larger ε, another number of eigenpairs or a looser tolerance."
            )
        );

    /// <summary>The dense path: a basis of the whole space makes the first projection exact.</summary>
    private void StartWithEverything(int panelCount)
    {
        Panel[] panels = space.Spare(panelCount);
        bool[] skipped = new bool[matrix.Components.Sizes.Length];
        for (int row = 0; row < matrix.Size; row++)
        {
            for (int vector = 0; vector < panelCount * Width; vector++)
                panels[vector / Width][row, vector % Width] = 0;
        }

        int[] components = matrix.Share.Team.Joined(matrix.Components.Labels);
        for (int row = 0, vector = 0; row < components.Length; row++)
        {
            if (components[row] < 0)
                continue;

            // One unit vector per component is left out, for the null space that deflation removes.
            if (skipped[components[row]] && matrix.Share.Owns(row))
                panels[vector / Width][row - matrix.Share.First, vector % Width] = 1;
            vector += skipped[components[row]] ? 1 : 0;
            skipped[components[row]] = true;
        }

        space.Extend(panelCount);
    }

    private void StartAtRandom(int seed)
    {
        Panel[] panels = space.Spare(blockPanels);
        algebra.ForRows(
            (start, end) =>
            {
                var random = new SeededRandom(seed, matrix.Share.First + start);
                foreach (Panel panel in panels)
                {
                    for (int row = start; row < end; row++)
                    {
                        for (int vector = 0; vector < Width; vector++)
                            panel[row, vector] = random.NextDouble() - 0.5;
                    }
                }
            }
        );

        // Smoothing noise is cheaper than the iterations that it saves.
        Precondition(1e-3);
        Precondition(1e-3);
        space.Extend(blockPanels);
    }

    private void Precondition(double shift) =>
        Array.ForEach(space.Spare(blockPanels), panel => matrix.Precondition(panel, shift));

    /// <summary>Restarts on the best Schur vectors.</summary>
    private void Extract(bool hasPrevious)
    {
        int block = blockPanels * Width,
            keep = Math.Min(space.Dimension, ((stalls > 0 ? BlocksWhenStalled : UsualBlocks) - 2) * block);
        if (space.Dimension < wanted)
            throw NotConverged(double.NaN, 0);
        var schur = new RealSchur(space.Projection(), execution.Cancellation);
        schur.SortFirst(keep, execution.Cancellation);
        Schur = schur.T.Resized(block, block);
        space.Restart(
            hasPrevious ? WithPreviousBlock(schur.Vectors, keep, block) : schur.Vectors.Resized(keep, space.Dimension)
        );
        MeasureResiduals();
    }

    /// <summary>Leaves AX − XT in the spare panels.</summary>
    private void MeasureResiduals()
    {
        int block = blockPanels * Width;
        Panel[] residuals = space.Spare(blockPanels);
        var coefficients = Dense.Identity(block).Resized(2 * block, block);
        for (int row = 0; row < block; row++)
            Dense.AddScaled(coefficients[block + row], -1, Schur[row]);
        algebra.Combine([.. Images, .. Vectors], coefficients, residuals);

        (Residual, residualsWereLent) = (0, false);
        int judged = wanted + RealSchur.BlockSize(Schur, wanted - 1) - 1;
        for (int panel = 0; panel < blockPanels; panel++)
        {
            double[] squares = algebra.Deflate(residuals[panel]);
            for (int vector = 0; vector < Math.Min(Width, judged - (panel * Width)); vector++)
                Residual = Math.Max(Residual, Math.Sqrt(squares[vector]));
        }
    }

    /// <summary>
    /// The leading Schur vectors, then what the first basis vectors (the previous block) add to them. That part is
    /// orthonormalised in the coordinates of the other Schur vectors, where its smallness costs no accuracy.
    /// </summary>
    private static Dense WithPreviousBlock(Dense schurVectors, int keep, int block)
    {
        int size = schurVectors.Rows,
            count = keep;
        Dense chosen = Dense.Identity(keep).Resized(keep + block, size),
            previous = schurVectors.Transposed();
        for (int vector = 0; vector < Math.Min(block, size); vector++)
        {
            Span<double> candidate = previous[vector];
            candidate[..keep].Clear();
            double before = Dense.Dot(candidate, candidate);
            for (int pass = 0; pass < 2; pass++)
            {
                for (int earlier = keep; earlier < count; earlier++)
                    Dense.AddScaled(candidate, -Dense.Dot(candidate, chosen[earlier]), chosen[earlier]);
            }

            double after = Dense.Dot(candidate, candidate);
            if (after > 1e-16 * before && after > 1e-60)
                Dense.AddScaled(chosen[count++], 1 / Math.Sqrt(after), candidate);
        }

        return chosen.Resized(count, size) * schurVectors;
    }
}
