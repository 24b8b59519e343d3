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

    /// <summary>The number of eigenvalues before it, and so of sets, if those of strays are counted.</summary>
    public int Count { get; }

    /// <summary>
    /// 1 − λ after the gap over 1 − λ before it; infinite after the last component. Where the gap chooses the number of
    /// sets, the eigenvalues of strays are passed over.
    /// </summary>
    public double Ratio { get; }

    /// <summary>Whether it is larger than data with no coherent sets would show.</summary>
    public bool IsClear { get; internal init; }
}

/// <summary>
/// The gaps of a spectrum, by the ratios of successive 1 − λ. Even plain diffusion on an interval, where 1 − λₖ grows
/// as (k − 1)², has ratios of 4, 2.25, 1.78, …; a gap is clear only if it is at least 2, and beats with a
/// margin both those and every ratio of its own spectrum that plain diffusion explains. A <see cref="Verdict"/> also
/// requires that neither the shape of the data, nor the times of release, nor a few strays account for it.
/// </summary>
public sealed class SpectralGap
{
    internal const double Margin = 1.2;

    private const double LeastClearRatio = 2;

    // A gap that is not clear is listed only if it has this ratio, and is among so many of the best.
    private const double LeastListedRatio = 1.25;
    private const int MostListed = 3;

    /// <summary>Values of 1 − λ below this share of the solver's tolerance are not told apart.</summary>
    private const double NoisePerTolerance = 1e-5;

    internal SpectralGap(IReadOnlyList<double> eigenvalues, int[] componentSizes, double tolerance)
        : this(BestOf(AgainstPlainDiffusion(eigenvalues, componentSizes, NoisePerTolerance * tolerance))) { }

    internal SpectralGap(List<GapCandidate> candidates)
    {
        Candidates = candidates.AsReadOnly();
        Count = candidates.Count > 0 ? candidates[0].Count : 1;
        IsClear = candidates.Count > 0 && candidates[0].IsClear;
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

    /// <summary>The same gaps, at other places in the spectrum.</summary>
    internal SpectralGap Renumbered(Func<int, int> newCount) =>
        new([.. Candidates.Select(gap => new GapCandidate(newCount(gap.Count), gap.Ratio, gap.IsClear))]);

    /// <summary>The same gaps, of which those after some counts are not clear, and follow any that still are.</summary>
    internal SpectralGap Doubting(Predicate<int> isInDoubt)
    {
        GapCandidate Judged(GapCandidate gap) => gap with { IsClear = gap.IsClear && !isInDoubt(gap.Count) };
        return new([.. Candidates.Select(Judged).OrderByDescending(gap => gap.IsClear)]);
    }

    /// <summary>The gaps worth listing. One stays clear only if it stands out from those that are not.</summary>
    private static List<GapCandidate> BestOf(List<GapCandidate> gaps)
    {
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

        return listed;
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
        int largeComponents = componentSizes.Count(size => !Localisation.IsHandful(size, componentSizes[0]));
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
