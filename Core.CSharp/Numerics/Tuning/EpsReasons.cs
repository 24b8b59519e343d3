namespace SpaceTimeDsl.Numerics;

/// <summary>The sentences that explain an automatic ε. Each says only what the search has seen.</summary>
internal sealed class EpsReasons(EpsLadder ladder)
{
    public const string MemoryDecided = "A larger ε would be better, but might not fit in memory.";
    public const string MemoryIntervened = "Larger values were not tried, since they might not fit in memory.";

    /// <summary>Trials on a share of the slices may fall apart where the whole data does not.</summary>
    public static string Scope(int trialSlices, int allSlices) =>
        trialSlices < allSlices ? Invariant($"In trials on {trialSlices:N0} of the {allSlices:N0} times") : "In trials";

    public static string ForDataApart(List<SweepPoint> trials, string scope) =>
        Invariant($"{scope}, no ε up to {trials[^1].Eps:g6} joined {Joined} of the trajectories, so the density and")
        + " the number of neighbours decided.";

    /// <summary>Why the highest sound rung is taken without trials, where memory is not the cause.</summary>
    public string ForLowDensity(int top) =>
        ladder.Eps(top + 1) > ladder.EpsFor(EpsLadder.MostNeighbours)
            ? "The density stays below 1%, but more neighbours would only cost time, so their number decided."
            : "The density stays below 1%, but a larger ε would make the matrix too costly, so its size decided.";

    /// <param name="best">The trial that was chosen.</param>
    /// <param name="holding">Those that hold the data together, with their sensitivities.</param>
    /// <param name="trials">All of them.</param>
    /// <param name="scope">What they were made on.</param>
    public string ForBestTrial(SweepPoint best, SweepPoint[] holding, List<SweepPoint> trials, string scope)
    {
        List<string> sentences = [];
        if (ladder.Density(0) > EpsSweep.MostDensity)
            sentences.Add("A density of 5% would leave too few neighbours.");

        string values =
            holding.Length == 1
                ? "only this value"
                : Invariant($"{holding.Length} values from {holding[0].Eps:g6} to {holding[^1].Eps:g6}");
        string others = holding.Length < trials.Count ? ", and smaller ones did not" : "";
        sentences.Add($"{scope}, {values} joined {Joined} of the trajectories or more{others}.");
        if (holding.Length > 1)
            sentences.Add($"Among them, {Merit(best, holding)}.");
        return string.Join(' ', sentences);
    }

    public string Describe(int rung)
    {
        int neighbours = ladder.Neighbours(rung);
        bool isCapped = neighbours == EpsLadder.MostNeighbours;
        string count = isCapped ? Invariant($"{neighbours} or more") : Invariant($"about {neighbours}");
        string noun = neighbours == 1 ? "neighbour" : "neighbours";
        string tooFew = ladder.TypicalCompany < EpsLadder.FewestNeighbours ? ", which is too few" : "";
        string density = Invariant($"{100 * ladder.Density(rung):0.######}%");
        return $"A typical position has {count} {noun}{tooFew}, and the density is estimated at {density}.";
    }

    private static string Joined => Invariant($"{100 * (1 - SweepPoint.StrayShare):0}%");

    private static string Merit(SweepPoint best, SweepPoint[] holding)
    {
        if (best.Sensitivity is double own && !holding.Any(trial => trial.Sensitivity < own))
            return "the spectrum of L is least sensitive here";
        return holding.Any(trial => trial.Groups > best.Groups)
            ? "none leaves fewer groups apart than this one"
            : "this is the smallest, and their spectra could not be compared";
    }
}
