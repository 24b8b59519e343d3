namespace SpaceTimeDsl.Numerics;

/// <summary>The estimated size of a job, and the batch sizes that follow from it.</summary>
/// <param name="Nonzeros">The estimated entries of Q.</param>
/// <param name="PeakBytes">The estimated peak memory of the process, through assembly and a default eigensolve.</param>
/// <param name="SlicesPerBatch">How many slices are merged into Q together.</param>
/// <param name="SlicesAtOnce">How many slices are built side by side.</param>
/// <param name="BatchBytes">The estimated size of the slices that are built before their memory is reused.</param>
internal sealed record AssemblyPlan(
    double Nonzeros,
    long PeakBytes,
    int SlicesPerBatch,
    int SlicesAtOnce,
    long BatchBytes
)
{
    /// <summary>What the runtime and the program's code occupy.</summary>
    private const double RuntimeBytes = 60 << 20;

    private const double EntryBytes = 12,
        RowBytes = 24,
        SortingBytesPerPoint = 48;

    /// <summary>
    /// Each merge rewrites Q, so larger batches save time. A batch and the trajectories together take the first
    /// share of Q's size, but a batch is at least the second share, and this many bytes.
    /// </summary>
    private const double ShareOfMatrix = 0.8,
        LeastShareOfMatrix = 0.45,
        SmallestBatchBytes = 48 << 20;

    /// <summary>
    /// A plan and its memory budget, or a refusal that names an ε that would fit. With a population, the data is only
    /// a random part of that many trajectories, which are yet to be made.
    /// </summary>
    public static (AssemblyPlan Plan, MemoryBudget Budget) Fitting(
        ISliceSource data,
        double eps,
        DiffusionOptions options,
        Execution execution,
        int? population = null
    )
    {
        Func<double, bool, AssemblyPlan> at = Estimator(data, options, execution, population);
        AssemblyPlan plan = at(eps, false);
        long limit = LimitFor(data, plan.PeakBytes, execution);

        // A tight plan builds and merges one slice at a time: slower, but smaller.
        if (plan.PeakBytes > limit)
            plan = at(eps, true);
        if (plan.PeakBytes <= limit)
            return (plan, new MemoryBudget(limit, data.Bytes + (long)RuntimeBytes));

        double? fitting = LargestFitting(
            eps,
            Size.Of(data, population, execution),
            scale => at(scale, true).PeakBytes,
            limit
        );
        string remedy = fitting is null
            ? "No smaller ε would fit either: use fewer trajectories or times, or raise the memory limit."
            : Invariant($"ε = {fitting:g2} would fit; or use fewer trajectories, or raise the memory limit.");
        throw new MemoryLimitException(
            Invariant(
                $"At ε = {eps:g6} the matrix would have about {plan.Nonzeros:0.0e0} nonzeros and the job would need about {MemoryBudget.Describe(plan.PeakBytes)}, but the memory limit is {MemoryBudget.Describe(limit)}. {remedy}"
            ),
            plan.PeakBytes,
            limit,
            fitting
        );
    }

    /// <summary>Plans for any ε, given whether memory is tight, from one sample of the data.</summary>
    public static Func<double, bool, AssemblyPlan> Estimator(
        ISliceSource data,
        DiffusionOptions options,
        Execution execution,
        int? population = null
    )
    {
        var source = Size.Of(data, population, execution);
        var sample = new PairSample(data, source.Count, options.Distance, new Workers(execution));
        return (eps, isTight) => Estimate(source, sample, eps, options, execution.Threads, isTight);
    }

    /// <summary>The memory limit for a job on this data that expects to need this much.</summary>
    public static long LimitFor(ISliceSource data, long peakBytes, Execution execution) =>
        MemoryBudget.LimitFor(execution, data.Bytes + (long)RuntimeBytes, peakBytes);

    private static AssemblyPlan Estimate(
        Size source,
        PairSample sample,
        double eps,
        DiffusionOptions options,
        int threads,
        bool isTight
    )
    {
        double squaredRadius = options.SquaredRadius(eps);
        (double neighbours, double ever) = sample.NeighboursWithin(squaredRadius);
        double perSlice = neighbours;
        if (options.Operator == DiffusionOperator.ForwardBackward)
        {
            // Two jumps span up to two radii, and the fewer points there are to land on in between, the less.
            double reach = 1 + (neighbours / (neighbours + 3));
            (perSlice, ever) = sample.NeighboursWithin(reach * reach * squaredRadius);
        }

        return ForCounts(source, neighbours, perSlice, ever, threads, isTight);
    }

    /// <summary>Plans from the mean numbers of off-diagonal entries in a row of K, of one slice's matrix, and of Q.</summary>
    private static AssemblyPlan ForCounts(
        Size source,
        double neighbours,
        double perSlice,
        double ever,
        int threads,
        bool isTight
    )
    {
        int ranks = source.Ranks;
        double count = source.Count,
            nonzeros = count * (1 + ever),
            matrixBytes = ((EntryBytes * nonzeros) + (24 * count)) / ranks;
        double sliceBytes = count * ((EntryBytes * (1 + perSlice)) + RowBytes);
        int atOnce = isTight ? 1 : Math.Min(threads, Workers.Chunks(source.TimeCount, ranks));
        double batchBytes = isTight
            ? 0
            : Math.Max(
                SmallestBatchBytes,
                Math.Max(LeastShareOfMatrix * matrixBytes, (ShareOfMatrix * matrixBytes) - source.Bytes)
            );

        // In a team, the slices on their way out take the place of one round.
        double rounds = Math.Max(1, Math.Round(batchBytes / sliceBytes / atOnce) - (ranks > 1 ? 1 : 0));
        int slices = (int)Math.Min(source.TimeCount, rounds * atOnce * ranks);

        // In a team, a slice is built and then packed before its rows reach the batches; and vectors have ghosts.
        double builderBytes =
            (count * ((EntryBytes * (1 + neighbours)) + SortingBytesPerPoint + (8 * source.Dimensions)))
            + (ranks > 1 ? 2 * sliceBytes : 0);
        double assembly =
            (slices * sliceBytes / ranks)
            + (atOnce * builderBytes)
            + (Math.Min(threads, count / KernelBlock.Points) * count * (perSlice > neighbours ? 68 : 4));
        double solver = Eigenpairs.BytesToSolve(
            Workers.Chunks(source.Count, ranks),
            Math.Min(count - (count / ranks), nonzeros / ranks),
            nonzeros / ranks,
            new SpectrumOptions().Eigenpairs
        );
        double peak =
            RuntimeBytes
            + matrixBytes
            + Math.Max(source.Bytes + assembly, source.LastingBytes + Math.Max(solver, ranks > 1 ? matrixBytes : 0));
        return new(
            nonzeros,
            (long)Math.Min(peak, long.MaxValue / 2),
            slices,
            atOnce,
            (long)Math.Min((ranks > 1 ? atOnce : slices) * sliceBytes, long.MaxValue / 2)
        );
    }

    /// <summary>Searches the series 1, 2, 5, 10, … below ε, and leaves a margin for the estimate's error.</summary>
    private static double? LargestFitting(double eps, Size source, Func<double, long> peakBytes, long limit)
    {
        static double Rung(int index) =>
            double.Parse(
                Invariant($"{"125"[((index % 3) + 3) % 3]}e{Math.Floor(index / 3.0)}"),
                System.Globalization.CultureInfo.InvariantCulture
            );
        long least = ForCounts(source, 0, 0, 0, 1, isTight: true).PeakBytes;
        bool Fits(int index) => peakBytes(Rung(index)) - least <= 0.8 * (limit - least);
        const int Lowest = -3 * 289;
        if (least > limit)
            return null;

        int tooLarge = (int)Math.Ceiling(3 * Math.Log10(eps)),
            fits = tooLarge;
        for (int step = 3; !Fits(fits = Math.Max(Lowest, fits - step)); step *= 2)
        {
            if ((tooLarge = fits) == Lowest)
                return null;
        }

        while (tooLarge - fits > 1)
        {
            int middle = fits + ((tooLarge - fits) / 2);
            (fits, tooLarge) = Fits(middle) ? (middle, tooLarge) : (fits, middle);
        }

        return Rung(fits);
    }

    /// <summary>The bytes are those of one rank's positions.</summary>
    private sealed record Size(int Count, int TimeCount, int Dimensions, double Bytes, double LastingBytes, int Ranks)
    {
        public static Size Of(ISliceSource data, int? population, Execution execution) =>
            population is int count && (double)data.Bytes / data.Count * count / execution.Team.Size is var bytes
                ? new(count, data.TimeCount, data.Dimensions, bytes, bytes, execution.Team.Size)
                : new(data.Count, data.TimeCount, data.Dimensions, data.Bytes, data.LastingBytes, data.Team.Size);
    }
}
