namespace SpaceTimeDsl.Numerics;

/// <summary>A gap in the spectrum.</summary>
public readonly record struct GapCandidate
{
    internal GapCandidate(int count, double ratio, bool isClear)
    {
        Count = count;
        Ratio = ratio;
        IsClear = isClear;
    }

    /// <summary>The number of eigenvalues before it, and so of sets.</summary>
    public int Count { get; }

    /// <summary>1 − λ after the gap over 1 − λ before it; infinite after the last component.</summary>
    public double Ratio { get; }

    /// <summary>Whether it is larger than data with no coherent sets would show.</summary>
    public bool IsClear { get; internal init; }
}

/// <summary>
/// The gaps of a spectrum, by the ratios of successive 1 − λ. Even plain diffusion on an interval, where 1 − λₖ grows
/// as (k − 1)², has ratios of 4, 2.25, 1.78, …; a gap is clear only if it is at least 2, and beats with a
/// margin both those and every ratio of its own spectrum that plain diffusion explains.
/// </summary>
public sealed class SpectralGap
{
    private const double Margin = 1.2;
    private const double LeastClearRatio = 2;

    // A gap that is not clear is listed only if it has this ratio, and is among so many of the best.
    private const double LeastListedRatio = 1.25;
    private const int MostListed = 3;

    /// <summary>Values of 1 − λ below this share of the solver's tolerance are not told apart.</summary>
    private const double NoisePerTolerance = 1e-5;

    internal SpectralGap(IReadOnlyList<double> eigenvalues, int[] componentSizes, double tolerance)
    {
        List<GapCandidate> gaps = AgainstPlainDiffusion(eigenvalues, componentSizes, NoisePerTolerance * tolerance);
        IEnumerable<GapCandidate> explained = gaps.Where(gap => !gap.IsClear);
        double largestExplained = explained.Select(gap => gap.Ratio).DefaultIfEmpty().Max();
        GapCandidate[] bestFirst = [.. gaps.OrderByDescending(gap => gap.IsClear).ThenByDescending(gap => gap.Ratio)];

        List<GapCandidate> listed = [];
        for (int place = 0; place < bestFirst.Length; place++)
        {
            GapCandidate gap = bestFirst[place];
            bool isClear = gap.IsClear && gap.Ratio >= Margin * largestExplained;
            bool isRunnerUp = place < MostListed && gap.Ratio >= LeastListedRatio;
            if (place == 0 || isClear || isRunnerUp)
                listed.Add(gap with { IsClear = isClear });
        }

        Candidates = listed.AsReadOnly();
        Count = listed.Count > 0 ? listed[0].Count : 1;
        IsClear = listed.Count > 0 && listed[0].IsClear;
    }

    /// <summary>The suggested number of sets: that of the first candidate.</summary>
    public int Count { get; }

    /// <summary>Whether the suggestion rests on a clear gap.</summary>
    public bool IsClear { get; }

    /// <summary>
    /// The good numbers of sets: first those whose gaps plain diffusion cannot explain, and by falling ratio.
    /// </summary>
    public IReadOnlyList<GapCandidate> Candidates { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string verdict = IsClear ? Invariant($"a clear gap after {Count} eigenvalues") : "no clear gap";
        if (Candidates.Count == 0)
            return verdict;
        return $"{verdict}; candidates: {string.Join(", ", Candidates.Select(Describe))}";
    }

    /// <summary>Every gap, counted as clear if plain diffusion on an interval does not explain it.</summary>
    private static List<GapCandidate> AgainstPlainDiffusion(
        IReadOnlyList<double> eigenvalues,
        int[] componentSizes,
        double noise
    )
    {
        // Stray pairs and triples are components too, but are no reason to stop looking for sets in the bulk.
        int components = componentSizes.Length;
        int connected = componentSizes.Sum();
        int largeComponents = componentSizes.Count(size => !Localisation.IsHandful(size, connected));
        List<GapCandidate> gaps = [];
        if (largeComponents > 1)
            gaps.Add(new(components, double.PositiveInfinity, isClear: true));

        // Ξ₁ stands apart in any data that mixes well, also where a boundary absorbs and its eigenvalue is not 1.
        for (int count = Math.Max(components, 1) + 1; count < eigenvalues.Count; count++)
        {
            double before = Math.Max(1 - eigenvalues[count - 1], noise);
            double after = Math.Max(1 - eigenvalues[count], noise);
            double ratio = after / before;

            // On an interval, 1 − λ of the n-th mode after the constant grows as n².
            int mode = count - components;
            double plainRatio = Math.Pow((mode + 1.0) / mode, 2);
            gaps.Add(new(count, ratio, isClear: ratio >= Math.Max(LeastClearRatio, Margin * plainRatio)));
        }

        return gaps;
    }

    private static string Describe(GapCandidate gap) =>
        double.IsFinite(gap.Ratio)
            ? Invariant($"{gap.Count} (ratio {gap.Ratio:0.0#})")
            : Invariant($"{gap.Count} (components)");
}
