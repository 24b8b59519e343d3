namespace SpaceTimeDsl.Numerics;

/// <summary>Reasons to doubt the number of sets, each with its remedy.</summary>
internal static class CountWarnings
{
    /// <summary>Eigenvalues count as one that is repeated if their 1 − λ differ by no more than this share.</summary>
    private const double Repeated = 0.01;

    /// <summary>For a count that was chosen.</summary>
    public static List<string> AboutGap(SetCount search, int sets)
    {
        JudgedSpectrum judged = search.Judged;
        List<string> warnings = [];
        if (!judged.Spectrum.Gap.IsClear)
            warnings.Add(NoClearGap(judged, sets));
        if (search.RefusedEigenpairs is int refused)
        {
            warnings.Add(
                Invariant($"Only {judged.Spectrum.Count} eigenpairs were searched for a gap, since {refused} would not")
                    + " fit in memory. With more memory the number of sets may differ."
            );
        }

        return warnings;
    }

    /// <summary>Any mixture of a repeated eigenvalue's vectors is one too, so taking only some is arbitrary.</summary>
    public static List<string> AboutSplit(Spectrum spectrum, int count)
    {
        if (count < 2 || !IsSplit(spectrum, count))
            return [];

        int fewer = count - 1;
        while (fewer > 1 && IsSplit(spectrum, fewer))
            fewer--;
        int more = count + 1;
        while (IsSplit(spectrum, more))
            more++;

        bool isEndKnown = more < spectrum.Count || more == spectrum.UnitEigenvalues;
        string larger = isEndKnown ? Invariant($"{more}") : Invariant($"at least {more}");
        string choices = fewer > 1 ? Invariant($"{fewer} or {larger}") : larger;
        return
        [
            Invariant($"{count} sets split a repeated eigenvalue: the next one has the same 1 − λ as the last that is")
                + Invariant($" used, to within {100 * Repeated}%. So other sets would fit as well as these.")
                + $" Ask for {choices} sets.",
        ];
    }

    /// <summary>Past the eigenvalues that were solved, only components and a complex pair are known to go on.</summary>
    private static bool IsSplit(Spectrum spectrum, int count)
    {
        if (count <= spectrum.UnitEigenvalues)
            return count < spectrum.UnitEigenvalues;
        if (count >= spectrum.Count)
            return count == spectrum.Count && spectrum.ImaginaryParts[count - 1] > 0;
        double last = 1 - spectrum.Eigenvalues[count - 1];
        double next = 1 - spectrum.Eigenvalues[count];
        return next - last <= Repeated * last;
    }

    private static string NoClearGap(JudgedSpectrum judged, int sets)
    {
        SpectralGap gap = judged.Spectrum.Gap;
        string[] others = [.. gap.Candidates.Skip(1).Select(candidate => Invariant($"{candidate.Count}"))];
        string nextBest = others.Length > 0 ? $"; next best: {string.Join(", ", others)}" : "";
        string noun = sets == 1 ? "set" : "sets";
        string cause = judged.Doubts.TryGetValue(gap.Count, out GapDoubt doubt) ? Explain(doubt, gap.Count) : "";
        return Invariant($"The spectrum has no clear gap, so {sets} {noun} is only a suggestion{nextBest}.{cause}")
            + " Try other numbers with --clusters or recluster. To look for eddies and other sets amid a background,"
            + $" use {SetWarnings.Find}.";
    }

    private static string Explain(GapDoubt doubt, int count)
    {
        string cause = doubt switch
        {
            GapDoubt.Strays => "only sets a handful of trajectories apart",
            GapDoubt.Shape => "may come from the shape of the data alone, as it does on a ring or a sphere",
            GapDoubt.Releases => "divides early releases from late ones",
            _ => throw new System.Diagnostics.UnreachableException(),
        };
        return Invariant($" The gap after {count} eigenvalues {cause}.");
    }
}
