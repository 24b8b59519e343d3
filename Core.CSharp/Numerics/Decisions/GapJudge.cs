namespace SpaceTimeDsl.Numerics;

/// <summary>Why a gap that the eigenvalues alone make clear shows no coherent sets.</summary>
internal enum GapDoubt
{
    /// <summary>It only sets a handful of trajectories against all the rest.</summary>
    Strays,

    /// <summary>Plain diffusion has it too, in data of this shape.</summary>
    Shape,

    /// <summary>It divides early releases from late ones.</summary>
    Releases,
}

/// <summary>A spectrum whose gap has been judged against the data.</summary>
/// <param name="Spectrum">With that gap.</param>
/// <param name="Strays">Its eigenvectors that describe no set.</param>
/// <param name="Doubts">By a candidate's count, why it is not clear after all.</param>
internal sealed record JudgedSpectrum(Spectrum Spectrum, StrayModes Strays, Dictionary<int, GapDoubt> Doubts)
{
    /// <summary>Each set takes an eigenpair, so there can be no more sets than those.</summary>
    public int SuggestedSets => Math.Clamp(Strays.SetsAmong(Spectrum.Gap.Count), 1, Strays.Bulk.Length);

    public bool ShowsClearGap => Spectrum.Gap.IsClear && Spectrum.Gap.Count <= Spectrum.Count;
}

/// <summary>Decides which of the gaps in the eigenvalues are clear, given the eigenvectors and the data.</summary>
internal sealed class GapJudge(Evidence evidence, Execution execution)
{
    /// <summary>The ratio after the first mode of an interval, and after the first pair of a ring.</summary>
    private const double LargestPlainRatio = 4;

    /// <summary>The lowest modes of a plain shape live on more of it than this: a cosine on ⅔.</summary>
    private const double LeastSpread = 0.25;

    /// <summary>Sets before a clear gap are easy to find.</summary>
    private static readonly ClusterOptions QuickClustering = new() { Restarts = 2 };

    private StillShape? shape;

    /// <summary>Looks for gaps in the bulk alone, so that strays neither make one nor fill one.</summary>
    public JudgedSpectrum WithoutStrays(Spectrum spectrum)
    {
        var strays = new StrayModes(spectrum);
        var gap = new SpectralGap(strays.BulkEigenvalues, strays.LargeClosedSizes, spectrum.Options.Tolerance);
        return Judge(spectrum, strays, gap.Renumbered(strays.EigenvaluesFor));
    }

    /// <summary>Keeps the ratios of all successive eigenvalues, for sets that use every eigenvector.</summary>
    public JudgedSpectrum AsItIs(Spectrum spectrum)
    {
        var gap = new SpectralGap(spectrum.Eigenvalues, spectrum.ClosedSizes, spectrum.Options.Tolerance);
        return Judge(spectrum, new StrayModes(spectrum), gap);
    }

    private JudgedSpectrum Judge(Spectrum spectrum, StrayModes strays, SpectralGap gap)
    {
        Dictionary<int, GapDoubt> doubts = [];
        foreach (GapCandidate candidate in gap.Candidates)
        {
            if (candidate.IsClear && DoubtAbout(candidate, spectrum, strays) is GapDoubt doubt)
                doubts.Add(candidate.Count, doubt);
        }

        return new(spectrum.WithGap(gap.Doubting(doubts.ContainsKey)), strays, doubts);
    }

    private GapDoubt? DoubtAbout(GapCandidate gap, Spectrum spectrum, StrayModes strays)
    {
        int sets = strays.SetsAmong(gap.Count);
        if (sets < 2)
            return GapDoubt.Strays;
        if (sets > strays.Bulk.Length)
            return null;
        if (ComesOfShape(gap.Ratio, sets, spectrum, strays))
            return GapDoubt.Shape;
        return ComesOfReleases(sets, spectrum, strays) ? GapDoubt.Releases : null;
    }

    /// <summary>Slices are solved only if neither the ratio nor the eigenvectors settle it.</summary>
    private bool ComesOfShape(double ratio, int sets, Spectrum spectrum, StrayModes strays)
    {
        int pieces = Math.Max(1, strays.LargeClosedSizes.Length);
        double toExplain = ratio / SpectralGap.Margin;
        if (toExplain >= RoundestRatio(Workers.Chunks(sets - pieces, pieces)))
            return false;

        int smallestPiece = strays.LargeClosedSizes.LastOrDefault(spectrum.Connectivity.Sizes[0]);
        if (strays.Bulk[..sets].Any(index => strays.Participations[index] < LeastSpread * smallestPiece))
            return false;

        shape ??= new StillShape(evidence, spectrum.Eps, execution);
        return shape.MayReach(sets, toExplain);
    }

    /// <summary>
    /// The ratio after n modes on the sphere in n dimensions, 2n/(n − 1). A shape that goes well beyond it has
    /// bottlenecks, and those divide true sets.
    /// </summary>
    private static double RoundestRatio(int modes) => modes < 2 ? LargestPlainRatio : 2.0 * modes / (modes - 1);

    private bool ComesOfReleases(int sets, Spectrum spectrum, StrayModes strays)
    {
        if (evidence.IsComplete)
            return false;
        Execution quiet = execution with { Progress = null };
        var found = CoherentSets.Find(strays.SetAside(sets), sets, QuickClustering, quiet);
        return Succession.Among(found, evidence, spectrum.Eps, execution) is not null;
    }
}
