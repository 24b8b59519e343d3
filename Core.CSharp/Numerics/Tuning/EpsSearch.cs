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

    public EpsChoice Choose()
    {
        if (!ladder.FitsInMemory(0))
            return Explained(HighestFittingRung(), "A larger ε would be better, but would not fit in memory.", []);

        int top = HighestSoundRung();
        if (ladder.Density(top) < EpsSweep.LeastDensity && ladder.Density(top + 1) <= EpsSweep.MostDensity)
        {
            const string Why =
                "With so many trajectories a density of 1% would only cost time, so the number of neighbours decided.";
            return Explained(top, Why, []);
        }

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
        && ladder.IsAffordable(rung);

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
        return isSparseEnough && ladder.IsAffordable(rung);
    }

    private EpsChoice SteadiestOf(List<SweepPoint> trials, int bottom, int top)
    {
        SweepPoint[] holding = [.. new EpsSweep(trials).Points.Where(trial => trial.HoldsTogether)];
        if (holding.Length == 0)
        {
            const string Why =
                "No reasonable ε joins the data into one component, so the density and the number of neighbours "
                + "decided.";
            return Explained(top, Why, trials);
        }

        // A stray pair or triple would take a set of its own, so values that join more of them come first.
        SweepPoint best = holding.MinBy(trial => (trial.Groups, trial.Sensitivity ?? double.MaxValue))!;
        int chosen = bottom + trials.FindIndex(trial => trial.Eps == best.Eps);
        int firstHolding = bottom + trials.FindIndex(trial => trial.HoldsTogether);
        string verdict = holding.Length > 1 ? "the spectrum of L is least sensitive here" : "this is the only one";
        return Explained(chosen, $"{Candidates(chosen, firstHolding, top)}, {verdict}.", trials);
    }

    /// <summary>Words for the rungs among which the choice was made.</summary>
    private string Candidates(int chosen, int firstHolding, int top)
    {
        if (firstHolding > top)
        {
            double eps = ladder.Eps(firstHolding);
            return Invariant($"The data falls apart below ε = {eps:g2}. Among the values just above that");
        }

        return ladder.Density(chosen) > EpsSweep.MostDensity
            ? "A density of 5% would leave too few neighbours. Among the smallest values that give enough"
            : "Among the values with a density of 1–5% and a sound number of neighbours";
    }

    private EpsChoice Explained(int rung, string why, List<SweepPoint> trials)
    {
        int neighbours = ladder.Neighbours(rung);
        bool isCapped = neighbours == EpsLadder.MostNeighbours;
        string count = isCapped ? Invariant($"{neighbours} or more") : Invariant($"about {neighbours}");
        string density = Invariant($"{100 * ladder.Density(rung):0.###}%");
        string reason = $"{why} A typical position has {count} neighbours, and the density is about {density}.";
        return new(ladder.Eps(rung), reason, new EpsSweep(trials));
    }
}
