namespace SpaceTimeDsl.Numerics;

/// <summary>The spectrum whose gap gives the automatic number of sets.</summary>
/// <param name="Judged">The usual spectrum, unless it has no clear gap and a wider one does.</param>
/// <param name="RefusedEigenpairs">How many a wider solve would have had, if there was no memory for it.</param>
internal sealed record SetCount(JudgedSpectrum Judged, int? RefusedEigenpairs = null)
{
    /// <summary>How many more eigenpairs are searched for a gap, if the first ones show none.</summary>
    private const int FurtherEigenpairs = 16;

    public static SetCount Search(ISpectrumSource source, GapJudge judge)
    {
        JudgedSpectrum usual = judge.WithoutStrays(source.WithAtLeast(1));
        Components components = usual.Spectrum.Connectivity;
        if (usual.ShowsClearGap || usual.Spectrum.Count == components.ConnectedCount)
            return new(usual);

        // Each component has its own copy of the eigenvalue 1, and the search must reach beyond them all.
        int eigenpairs = Math.Max(usual.Spectrum.Count, components.Sizes.Length) + FurtherEigenpairs;
        try
        {
            // Rough eigenvalues show a gap as well as exact ones do, and most searches end there.
            if (source.Roughly(eigenpairs) is not Spectrum rough || !IsBetter(judge.WithoutStrays(rough), usual))
                return new(usual);
            JudgedSpectrum wider = judge.WithoutStrays(source.WithAtLeast(eigenpairs));
            return new(IsBetter(wider, usual) ? wider : usual);
        }
        catch (MemoryLimitException refusal) when (refusal.WasForeseen)
        {
            return new(usual, eigenpairs);
        }
    }

    /// <summary>Strays may have left the usual spectrum without any candidate.</summary>
    private static bool IsBetter(JudgedSpectrum wider, JudgedSpectrum usual) =>
        wider.ShowsClearGap || (usual.Spectrum.Gap.Candidates.Count == 0 && wider.Spectrum.Gap.Candidates.Count > 0);
}
