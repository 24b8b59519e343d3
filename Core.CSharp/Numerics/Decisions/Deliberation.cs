using System.Diagnostics;

namespace SpaceTimeDsl.Numerics;

/// <summary>The steps from a source of eigenpairs to a verdict.</summary>
internal sealed class Deliberation(
    ISpectrumSource source,
    Evidence evidence,
    ClusterOptions clustering,
    Execution execution
)
{
    private readonly GapJudge judge = new(evidence, execution);
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly double solvedBefore = source.Seconds;

    /// <summary>The paper's method: so many sets, from the leading eigenvectors whatever they describe.</summary>
    public Verdict WithCount(int count)
    {
        CoherentSets.RequireCount(count, evidence.Trajectories.Count);
        (Spectrum spectrum, StrayModes strays, _) = judge.AsItIs(source.WithAtLeast(count));
        var sets = CoherentSets.Find(spectrum, count, clustering, execution);
        List<string> warnings = StrayWarnings.ForKept(strays, sets, evidence);
        warnings.AddRange(CountWarnings.AboutSplit(spectrum, count));
        return Conclude(spectrum, sets, new Ruling(IsCountChosen: false, HasSetAside: false, warnings));
    }

    /// <summary>As many sets as the gap suggests, none of which is only a handful.</summary>
    public Verdict WithChosenCount()
    {
        var search = SetCount.Search(source, judge);
        JudgedSpectrum judged = search.Judged;
        int count = judged.SuggestedSets;
        Spectrum bulk = judged.Strays.SetAside(count);
        var found = CoherentSets.Find(bulk, count, clustering, execution);

        int kept = Math.Max(1, found.Sizes.Count(size => size > 1 && !Localisation.IsHandful(size, found.Sizes[0])));
        IEnumerable<int> inHandfuls = Enumerable.Range(0, found.Labels.Count).Where(row => found.Labels[row] >= kept);
        int[] setAside = [.. judged.Strays.Outranking(count).Concat(inHandfuls).Order()];

        List<string> warnings = StrayWarnings.ForSetAside(setAside, evidence);
        warnings.AddRange(CountWarnings.AboutGap(search, kept));
        if (setAside.Length == 0)
            warnings.AddRange(CountWarnings.AboutSplit(bulk, count));
        var ruling = new Ruling(IsCountChosen: true, HasSetAside: setAside.Length > 0, warnings);
        return Conclude(judged.Spectrum, found.Largest(kept), ruling);
    }

    private Verdict Conclude(Spectrum spectrum, CoherentSets sets, Ruling ruling)
    {
        List<string> warnings = [.. ruling.Warnings];
        warnings.AddRange(SetWarnings.AboutMethod(sets, evidence));

        // These read the data again, which a run that leaves nothing to be chosen does not pay for.
        if (ruling.IsCountChosen || evidence.IsEpsChosen)
        {
            warnings.AddRange(SetWarnings.AboutReleases(sets, evidence, spectrum.Eps, execution));
            warnings.AddRange(SetWarnings.AboutEdge(sets, evidence, execution));
        }

        // Whatever time the solver did not take went into finding the sets and judging them.
        double solving = source.Seconds - solvedBefore;
        double deciding = Math.Max(0, Stopwatch.GetElapsedTime(started).TotalSeconds - solving);
        Timed<Spectrum> solved = new(spectrum.WithProducts(source.Products), source.Seconds);
        return new(solved, new(sets, deciding), ruling with { Warnings = warnings }, evidence.EarlierWarnings);
    }
}
