namespace SpaceTimeDsl.Numerics;

/// <summary>The operator at one ε of a sweep.</summary>
public sealed record SweepPoint
{
    /// <summary>Outliers up to this share do not count against holding together.</summary>
    internal const double StrayShare = 0.02;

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

    /// <summary>Builds the operator and solves it; where the data falls apart, only if that is asked for.</summary>
    internal static SweepPoint Measure(
        ISliceSource source,
        double eps,
        DiffusionOptions options,
        SpectrumOptions solving,
        Execution execution,
        bool solveIfApart = true
    )
    {
        TransitionMatrix matrix = TransitionMatrix.PlanAndAssemble(source, eps, options, execution);
        try
        {
            int groups = matrix.ComponentSizes.Count;
            int seen = matrix.Size - source.TimesSeen.Count(0);
            bool holdsTogether = groups > 0 && matrix.ComponentSizes[0] >= (1 - StrayShare) * seen;
            bool solves = holdsTogether || (groups > 0 && solveIfApart);
            return new()
            {
                Eps = eps,
                Nonzeros = matrix.Nonzeros,
                Density = matrix.Density,
                Components = groups + matrix.IsolatedCount,
                Groups = matrix.NullSpace.Dimension,
                HoldsTogether = holdsTogether,
                GeneratorEigenvalues = solves ? Spectrum.Solve(matrix, solving, execution).GeneratorEigenvalues : [],
            };
        }
        finally
        {
            matrix.FreeNow();
        }
    }
}
