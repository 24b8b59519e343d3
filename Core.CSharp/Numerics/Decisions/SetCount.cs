namespace SpaceTimeDsl.Numerics;

/// <summary>The automatic number of sets: as many as there are eigenvalues before the spectral gap.</summary>
internal static class SetCount
{
    /// <summary>How many more eigenpairs are searched for a gap, if the first ones show none.</summary>
    private const int FurtherEigenpairs = 16;

    /// <summary>The usual spectrum, unless it has no clear gap and a wider one does.</summary>
    public static Timed<Spectrum> SpectrumToCountFrom(ISpectrumSource source)
    {
        Timed<Spectrum> usual = source.WithAtLeast(1);
        if (ShowsClearGap(usual.Value))
            return usual;

        // Each component has its own copy of the eigenvalue 1, and the search must reach beyond them all.
        int searched = Math.Max(usual.Value.Count, usual.Value.Connectivity.Sizes.Length);
        try
        {
            Timed<Spectrum> wider = source.WithAtLeast(searched + FurtherEigenpairs);
            return ShowsClearGap(wider.Value) ? wider : usual;
        }
        catch (MemoryLimitException refusal) when (refusal.WasForeseen)
        {
            return usual;
        }
    }

    /// <summary>Each set takes an eigenpair, so there can be no more sets than those.</summary>
    public static int From(Spectrum spectrum) => Math.Min(spectrum.Gap.Count, spectrum.Count);

    private static bool ShowsClearGap(Spectrum spectrum) =>
        spectrum.Gap.IsClear && spectrum.Gap.Count <= spectrum.Count;
}
