namespace SpaceTimeDsl.Numerics;

/// <summary>What was decided about some sets, besides their labels. A saved result keeps it as it is.</summary>
/// <param name="IsCountChosen">Whether the spectral gap chose their number.</param>
/// <param name="HasSetAside">Whether strays were taken out of them, which a count that is given never does.</param>
/// <param name="Warnings">The reasons to doubt them.</param>
internal sealed record Ruling(bool IsCountChosen, bool HasSetAside, IReadOnlyList<string> Warnings)
{
    /// <summary>For an older saved result, which has no ruling, and whose strays are still in its sets.</summary>
    public static Ruling Reconstruct(Spectrum spectrum, CoherentSets sets, bool isCountChosen, Evidence evidence)
    {
        var strays = new StrayModes(spectrum);
        List<string> warnings = StrayWarnings.ForKept(strays, sets, evidence);
        if (isCountChosen)
            warnings.AddRange(CountWarnings.AboutGap(new(new JudgedSpectrum(spectrum, strays, [])), sets.Sizes.Count));
        return new(isCountChosen, HasSetAside: false, warnings);
    }
}
