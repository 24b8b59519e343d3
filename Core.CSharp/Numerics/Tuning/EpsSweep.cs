namespace SpaceTimeDsl.Numerics;

/// <summary>The operator at one ε of a sweep.</summary>
public sealed record SweepPoint
{
    internal SweepPoint() { }

    /// <summary>The scale.</summary>
    public double Eps { get; internal init; }

    /// <summary>The number of entries that are not zero.</summary>
    public long Nonzeros { get; internal init; }

    /// <summary>The share of entries that are not zero.</summary>
    public double Density { get; internal init; }

    /// <summary>The number of groups that never meet; a lone trajectory counts as one.</summary>
    public int Components { get; internal init; }

    /// <summary>The leading eigenvalues of L = (Q − I)/ε; none if no two trajectories are neighbours.</summary>
    public IReadOnlyList<double> GeneratorEigenvalues { get; internal init; } = [];

    /// <summary>
    /// The mean of |d log λ / d log ε| over L's eigenvalues, from the neighbouring points of the sweep. Null where the
    /// data falls apart, or there is nothing to compare with.
    /// </summary>
    public double? Sensitivity { get; internal init; }

    /// <summary>The number of eigenvalues that are zero by construction.</summary>
    internal int Groups { get; init; }

    /// <summary>Whether all but a few trajectories are in one component.</summary>
    internal bool HoldsTogether { get; init; }
}

/// <summary>The spectrum of L, the density and the components against ε: the paper's two guides to choosing ε.</summary>
public sealed class EpsSweep
{
    internal const double LeastDensity = 0.01,
        MostDensity = 0.05;

    /// <summary>Outliers up to this share do not count against holding together.</summary>
    private const double Strays = 0.02;

    internal EpsSweep(IReadOnlyList<SweepPoint> points)
    {
        bool anyHolds = points.Any(point => point.HoldsTogether);
        double? Slope(int from) =>
            from >= 0 && from + 1 < points.Count && (points[from].HoldsTogether || !anyHolds)
                ? MeanSlope(points[from], points[from + 1])
                : null;
        Points = points
            .Select((point, i) => point with { Sensitivity = new[] { Slope(i - 1), Slope(i) }.Average() })
            .ToArray()
            .AsReadOnly();
    }

    /// <summary>By rising ε.</summary>
    public IReadOnlyList<SweepPoint> Points { get; }

    /// <summary>The values of ε whose density is between 1% and 5%.</summary>
    public IReadOnlyList<double> EpsInDensityRange =>
        [.. Points.Where(point => point.Density is >= LeastDensity and <= MostDensity).Select(point => point.Eps)];

    /// <summary>The ε at which the spectrum of L is least sensitive, if that can be told.</summary>
    public double? SteadiestEps =>
        Points.Where(point => point.Sensitivity is not null).MinBy(point => point.Sensitivity)?.Eps;

    /// <summary>Builds and solves the operator at each ε, holding one matrix at a time.</summary>
    public static EpsSweep Run(
        Trajectories trajectories,
        IEnumerable<double> eps,
        DiffusionOptions? options = null,
        SpectrumOptions? solving = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(trajectories);
        double[] scales = [.. eps.Distinct().Order()];
        if (scales.Length == 0)
            throw new InputException("A sweep needs at least one ε.");
        Array.ForEach(scales, DiffusionOptions.RequireUsable);
        (options, execution) = (options ?? new(), execution ?? Execution.Default);

        // The largest would otherwise be refused only after all the others had been solved.
        AssemblyPlan.Fitting(trajectories, scales[^1], options, execution);
        return new(
            Array.ConvertAll(scales, scale => Measure(trajectories, scale, options, solving ?? new(), execution))
        );
    }

    internal static SweepPoint Measure(
        Trajectories trajectories,
        double eps,
        DiffusionOptions options,
        SpectrumOptions solving,
        Execution execution,
        bool solveIfApart = true
    )
    {
        TransitionMatrix matrix = TransitionMatrix.Assemble(trajectories, eps, options, execution);
        try
        {
            int groups = matrix.ComponentSizes.Count,
                seen = matrix.Size - ((ISliceSource)trajectories).TimesSeen.Count(0);
            bool holds = groups > 0 && matrix.ComponentSizes[0] >= (1 - Strays) * seen;
            return new()
            {
                Eps = eps,
                Nonzeros = matrix.Nonzeros,
                Density = matrix.Density,
                Components = groups + matrix.IsolatedCount,
                Groups = groups,
                HoldsTogether = holds,
                GeneratorEigenvalues =
                    holds || (groups > 0 && solveIfApart)
                        ? Spectrum.Solve(matrix, solving, execution).GeneratorEigenvalues
                        : [],
            };
        }
        finally
        {
            matrix.FreeNow();
        }
    }

    /// <summary>Each spectrum is compared from its first eigenvalue that is not zero by construction.</summary>
    private static double? MeanSlope(SweepPoint low, SweepPoint high) =>
        low
            .GeneratorEigenvalues.Skip(low.Groups)
            .Zip(high.GeneratorEigenvalues.Skip(high.Groups))
            .Where(pair => pair.First < 0 && pair.Second < 0)
            .Average(pair => (double?)Math.Abs(Math.Log(pair.Second / pair.First) / Math.Log(high.Eps / low.Eps)));
}
