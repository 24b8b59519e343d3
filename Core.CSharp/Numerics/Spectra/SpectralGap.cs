namespace SpaceTimeDsl.Numerics;

/// <summary>A gap in the spectrum.</summary>
public readonly record struct GapCandidate
{
    internal GapCandidate(int count, double ratio, bool isClear) => (Count, Ratio, IsClear) = (count, ratio, isClear);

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
    private const double Margin = 1.2,
        LeastClearRatio = 2,
        LeastListedRatio = 1.25;
    private const int MostListed = 3;

    internal SpectralGap(IReadOnlyList<double> eigenvalues, int[] componentSizes, double tolerance)
    {
        // Stray pairs and triples are components too, but are no reason to stop looking for sets in the bulk.
        int components = componentSizes.Length,
            bulk = componentSizes.Count(size => !Localisation.IsHandful(size, componentSizes.Sum()));
        List<GapCandidate> gaps = bulk > 1 ? [new(components, double.PositiveInfinity, true)] : [];
        for (int count = components + 1; count < eigenvalues.Count; count++)
        {
            double noise = 1e-5 * tolerance,
                ratio = Math.Max(1 - eigenvalues[count], noise) / Math.Max(1 - eigenvalues[count - 1], noise);
            double plain = Math.Pow((count - components + 1.0) / (count - components), 2);
            gaps.Add(new(count, ratio, ratio >= Math.Max(LeastClearRatio, Margin * plain)));
        }

        double ordinary = gaps.Where(gap => !gap.IsClear).Select(gap => gap.Ratio).DefaultIfEmpty().Max();
        GapCandidate[] ranked =
        [
            .. gaps.OrderByDescending(gap => gap.IsClear)
                .ThenByDescending(gap => gap.Ratio)
                .Select(gap => gap with { IsClear = gap.IsClear && gap.Ratio >= Margin * ordinary }),
        ];
        Candidates = ranked
            .Where((gap, rank) => rank == 0 || gap.IsClear || (rank < MostListed && gap.Ratio >= LeastListedRatio))
            .ToArray()
            .AsReadOnly();
        (Count, IsClear) = ranked.Length > 0 ? (ranked[0].Count, ranked[0].IsClear) : (1, false);
    }

    /// <summary>The suggested number of sets: that of the first candidate.</summary>
    public int Count { get; }

    /// <summary>Whether the suggestion rests on a clear gap.</summary>
    public bool IsClear { get; }

    /// <summary>The good numbers of sets: first those whose gaps plain diffusion cannot explain, and by falling ratio.</summary>
    public IReadOnlyList<GapCandidate> Candidates { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        (IsClear ? Invariant($"a clear gap after {Count} eigenvalues") : "no clear gap")
        + (
            Candidates.Count == 0
                ? ""
                : "; candidates: "
                    + string.Join(
                        ", ",
                        Candidates.Select(gap =>
                            double.IsFinite(gap.Ratio)
                                ? Invariant($"{gap.Count} (ratio {gap.Ratio:0.0#})")
                                : Invariant($"{gap.Count} (components)")
                        )
                    )
        );
}
