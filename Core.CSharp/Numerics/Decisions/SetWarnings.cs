namespace SpaceTimeDsl.Numerics;

/// <summary>Reasons to doubt a clustering, each with its remedy.</summary>
internal static class SetWarnings
{
    private const int MostListed = 6;

    public static List<string> For(Spectrum spectrum, CoherentSets sets, bool isCountChosen, Evidence evidence)
    {
        List<string> warnings = AboutCaptures(spectrum, sets.Sizes.Count, isCountChosen, evidence);

        // A captured eigenvector already explains a tiny set.
        if (warnings.Count == 0 && AboutTinySets(sets) is string tiny)
            warnings.Add(tiny);
        if (isCountChosen && !spectrum.Gap.IsClear && spectrum.Gap.Candidates.Count > 0)
            warnings.Add(AboutNoGap(spectrum.Gap));
        return warnings;
    }

    /// <summary>
    /// Eigenvectors that live on a handful of trajectories. Short lives distort the gap too, so when the gap chose the
    /// number of sets they are reported even among the eigenvectors beyond it.
    /// </summary>
    private static List<string> AboutCaptures(Spectrum spectrum, int setCount, bool isCountChosen, Evidence evidence)
    {
        List<Capture> captures = Captures(spectrum, isCountChosen ? spectrum.Count : setCount);
        if (captures.Count == 0)
            return [];

        int typicalLife = Median(evidence.TimesSeen);
        bool IsShortLived(Capture capture) =>
            evidence.Operator.Missing == MissingRule.Stay && 2 * evidence.TimesSeen[capture.Trajectory] <= typicalLife;
        List<Capture> shortLived = captures.FindAll(IsShortLived);
        List<Capture> remote = captures.FindAll(capture => capture.Eigenvector < setCount && !IsShortLived(capture));

        List<string> warnings = [];
        if (shortLived.Count > 0)
        {
            int seen = evidence.TimesSeen[shortLived[0].Trajectory];
            warnings.Add(
                Describe(shortLived, evidence)
                    + Invariant($", which is seen at {seen} of {evidence.TimeCount} times.")
                    + " A trajectory stays put while it is unseen, so a short life looks like a coherent set."
                    + " Run again with --missing skip (SkipMissing in a script)."
            );
        }

        if (remote.Count > 0)
        {
            warnings.Add(
                Describe(remote, evidence)
                    + ", which barely touch the rest. Use a larger ε or remove them, or ask for one more set for each."
            );
        }

        return warnings;
    }

    /// <summary>Among the leading eigenvectors, the constant one aside.</summary>
    private static List<Capture> Captures(Spectrum spectrum, int leading)
    {
        List<Capture> captures = [];
        for (int eigenvector = spectrum.FirstVarying; eigenvector < leading; eigenvector++)
        {
            if (Localisation.Captor(spectrum, eigenvector) is int trajectory)
                captures.Add(new(eigenvector, trajectory));
        }

        return captures;
    }

    private static int Median(int[] values)
    {
        int[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted[sorted.Length / 2];
    }

    private static string Describe(List<Capture> captures, Evidence evidence)
    {
        List<string> names = captures.ConvertAll(capture => Invariant($"Ξ{capture.Eigenvector + 1}"));
        string verb = captures.Count == 1 ? "lives" : "live";
        string example = MessageText.Quote(evidence.Trajectories.IdOf(captures[0].Trajectory));
        return $"{MessageText.Abridged(MostListed, names)} {verb} on a handful of trajectories, such as {example}";
    }

    private static string? AboutTinySets(CoherentSets sets)
    {
        List<string> tiny = [];
        for (int set = 0; set < sets.Sizes.Count; set++)
        {
            if (Localisation.IsHandful(sets.Sizes[set], sets.Labels.Count))
                tiny.Add(Invariant($"{set}"));
        }

        if (tiny.Count == 0)
            return null;
        return $"Only a handful of trajectories are in set {MessageText.Abridged(MostListed, tiny)}."
            + " Ask for fewer sets, or use a larger ε.";
    }

    private static string AboutNoGap(SpectralGap gap)
    {
        string[] others = [.. gap.Candidates.Skip(1).Select(candidate => Invariant($"{candidate.Count}"))];
        string nextBest = others.Length > 0 ? $"; next best: {string.Join(", ", others)}" : "";
        return Invariant($"The spectrum has no clear gap, so {gap.Count} sets is only a suggestion{nextBest}.")
            + " Look at the sets, and try other numbers with --clusters or recluster.";
    }

    /// <summary>An eigenvector, by its index from 0, and the trajectory that it is largest on.</summary>
    private sealed record Capture(int Eigenvector, int Trajectory);
}
