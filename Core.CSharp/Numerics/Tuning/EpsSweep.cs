namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The spectrum of L, the density and the components against ε: the paper's two guides to choosing ε.
/// </summary>
public sealed class EpsSweep
{
    internal const double LeastDensity = 0.01;
    internal const double MostDensity = 0.05;

    /// <summary>Gives each point its sensitivity: the mean of the slopes on its two sides, where they exist.</summary>
    internal EpsSweep(IReadOnlyList<SweepPoint> points)
    {
        // Slope i lies between points i − 1 and i. Data that falls apart counts only if it never holds together.
        double?[] slopes = new double?[points.Count + 1];
        bool everHolds = points.Any(point => point.HoldsTogether);
        for (int i = 1; i < points.Count; i++)
        {
            if (points[i - 1].HoldsTogether || !everHolds)
                slopes[i] = MeanSlope(points[i - 1], points[i]);
        }

        var rated = new SweepPoint[points.Count];
        for (int i = 0; i < points.Count; i++)
        {
            double?[] sides = [slopes[i], slopes[i + 1]];
            rated[i] = points[i] with { Sensitivity = sides.Average() };
        }

        Points = rated.AsReadOnly();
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
        options ??= new();
        solving ??= new();
        execution ??= Execution.Default;
        options = options.SettledFor(trajectories, execution);

        // The largest would otherwise be refused only after all the others had been solved.
        AssemblyPlan.Fitting(trajectories, scales[^1], options, execution);
        SweepPoint At(double scale) => SweepPoint.Measure(trajectories, scale, options, solving, execution);
        return new(Array.ConvertAll(scales, At));
    }

    /// <summary>
    /// The mean of |Δ log λ / Δ log ε|. Each spectrum counts from its first eigenvalue that is not zero by
    /// construction.
    /// </summary>
    private static double? MeanSlope(SweepPoint low, SweepPoint high)
    {
        IEnumerable<double> below = low.GeneratorEigenvalues.Skip(low.Groups);
        IEnumerable<double> above = high.GeneratorEigenvalues.Skip(high.Groups);
        double logStep = Math.Log(high.Eps / low.Eps);
        List<double> slopes = [];
        foreach ((double before, double after) in below.Zip(above))
        {
            if (before < 0 && after < 0)
                slopes.Add(Math.Abs(Math.Log(after / before) / logStep));
        }

        return slopes.Count > 0 ? slopes.Sum() / slopes.Count : null;
    }
}
