namespace SpaceTimeDsl.Numerics;

/// <summary>Chooses a rung of the ladder for the operator with these options, and says why.</summary>
internal sealed class EpsSearch(ISliceSource source, EpsLadder ladder, DiffusionOptions options, Execution execution)
{
    /// <summary>Sparse data may go this many rungs further, and up to this density, to hold together.</summary>
    private const int RungsToConnect = 10;
    private const double DensityToConnect = 0.25;

    /// <summary>Data that has only just come together is tried until it has held on this many rungs.</summary>
    private const int RungsToSettle = 3;

    /// <summary>Trials see one slice in this many, but at least so many slices and so many positions.</summary>
    private const int SlicesPerTrialSlice = 10;
    private const int FewestTrialSlices = 8;
    private const int FewestTrialPositions = 60_000;

    /// <summary>To fit in memory, ε goes no lower than this; below it, assembly's own refusal says more.</summary>
    private const int FewestNeighboursToFit = 2;

    private readonly EpsReasons reasons = new(ladder);

    /// <summary>Whether a rung that would have been considered was left out for want of memory.</summary>
    private bool isShortOfMemory;

    public EpsChoice Choose()
    {
        if (!FitsInMemory(0))
            return Explained(HighestFittingRung(), EpsReasons.MemoryDecided, []);

        int top = HighestSoundRung();
        if (ladder.Density(top) < EpsSweep.LeastDensity && ladder.Density(top + 1) <= EpsSweep.MostDensity)
            return Explained(top, isShortOfMemory ? EpsReasons.MemoryDecided : reasons.ForLowDensity(top), []);

        int bottom = 0;
        while (bottom < top && ladder.Density(bottom) < EpsSweep.LeastDensity)
            bottom++;
        return SteadiestOf(RunTrials(bottom, top), bottom, top);
    }

    private int HighestFittingRung()
    {
        int rung = 0;
        while (!ladder.FitsInMemory(rung) && ladder.Eps(rung - 1) >= ladder.EpsFor(FewestNeighboursToFit))
            rung--;
        return rung;
    }

    private int HighestSoundRung()
    {
        int rung = 0;
        while (IsSound(rung + 1))
            rung++;
        return rung;
    }

    private bool IsSound(int rung) =>
        ladder.Eps(rung) <= ladder.EpsFor(EpsLadder.MostNeighbours)
        && ladder.Density(rung) <= EpsSweep.MostDensity
        && ladder.IsAffordable(rung)
        && FitsInMemory(rung);

    /// <summary>To be asked last, when nothing else speaks against the rung.</summary>
    private bool FitsInMemory(int rung)
    {
        bool fits = ladder.FitsInMemory(rung);
        isShortOfMemory |= !fits;
        return fits;
    }

    /// <summary>Tries the rungs from the bottom to the top, and goes on above while that may help.</summary>
    private List<SweepPoint> RunTrials(int bottom, int top)
    {
        ISliceSource thinned = source.Slices(Thinning.Spread(source.TimeCount, TrialSliceCount()), execution);

        // The simplified operator has the same components, and skipping keeps short-lived trajectories out of the
        // spectrum. What a boundary absorbs does not shrink with ε, and would only blur how L depends on it.
        DiffusionOptions cheap = options with
        {
            Operator = DiffusionOperator.Simplified,
            Missing = MissingRule.Skip,
            Boundary = BoundaryRule.Reflecting,
        };
        var rough = new SpectrumOptions { Eigenpairs = 10, Tolerance = 1e-4 };
        Execution quiet = execution with { Progress = null };

        List<SweepPoint> trials = [];
        for (int rung = bottom; rung <= top || (NeedsMore(trials, bottom, top) && MayClimbTo(rung)); rung++)
        {
            // How many trials there will be is not known, so progress allows for two more.
            int rungsSoFar = Math.Max(rung, top) - bottom + 1;
            execution.Report(Stage.Tune, (trials.Count + 1.0) / (rungsSoFar + 2));
            SweepPoint trial = SweepPoint.Measure(thinned, ladder.Eps(rung), cheap, rough, quiet, solveIfApart: false);
            trials.Add(trial with { Density = ladder.Density(rung), Nonzeros = (long)ladder.Nonzeros(rung) });
        }

        return trials;
    }

    private int TrialSliceCount()
    {
        double positionsPerSlice = (double)source.PositionCount / source.TimeCount;
        int bySlices = Math.Max(FewestTrialSlices, source.TimeCount / SlicesPerTrialSlice);
        double byPositions = FewestTrialPositions / positionsPerSlice;
        return (int)Math.Min(source.TimeCount, Math.Max(bySlices, byPositions));
    }

    /// <summary>Once the top has been tried: whether the data is still apart, or has only just come together.</summary>
    private static bool NeedsMore(List<SweepPoint> trials, int bottom, int top)
    {
        int holding = trials.Count(trial => trial.HoldsTogether);
        int nextRung = bottom + trials.Count;
        if (holding == 0)
            return nextRung <= top + RungsToConnect;
        bool isSparse = top == 0 || !trials[top - bottom].HoldsTogether;
        bool hasNoComparison = holding == 1;
        return holding < RungsToSettle && (isSparse || hasNoComparison);
    }

    /// <summary>Data so small that rung 0 is dense already may still take one step, or double its density.</summary>
    private bool MayClimbTo(int rung)
    {
        bool isSparseEnough = rung <= 1 || ladder.Density(rung) <= Math.Max(DensityToConnect, 2 * ladder.Density(0));
        return isSparseEnough && ladder.IsAffordable(rung) && FitsInMemory(rung);
    }

    private EpsChoice SteadiestOf(List<SweepPoint> trials, int bottom, int top)
    {
        string scope = EpsReasons.Scope(TrialSliceCount(), source.TimeCount);
        SweepPoint[] holding = [.. new EpsSweep(trials).Points.Where(trial => trial.HoldsTogether)];
        if (holding.Length == 0)
            return Explained(top, EpsReasons.ForDataApart(trials, scope), trials);

        // A stray pair or triple would take a set of its own, so values that join more of them come first.
        SweepPoint best = holding.MinBy(trial => (trial.Groups, trial.Sensitivity ?? double.MaxValue))!;
        int chosen = bottom + trials.FindIndex(trial => trial.Eps == best.Eps);
        return Explained(chosen, reasons.ForBestTrial(best, holding, trials, scope), trials);
    }

    private EpsChoice Explained(int rung, string why, List<SweepPoint> trials)
    {
        double eps = ladder.Eps(rung);
        List<string> sentences = [why, reasons.Describe(rung)];
        if (isShortOfMemory && why != EpsReasons.MemoryDecided)
            sentences.Add(EpsReasons.MemoryIntervened);
        List<string> warnings = EpsWarnings.For(eps, isShortOfMemory, ladder.TypicalCompany);
        return new(eps, string.Join(' ', sentences), new EpsSweep(trials), warnings);
    }
}
