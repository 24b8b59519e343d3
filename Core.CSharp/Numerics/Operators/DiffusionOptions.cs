namespace SpaceTimeDsl.Numerics;

/// <summary>Which of the paper's two space-time matrices to build.</summary>
public enum DiffusionOperator
{
    /// <summary>Q: the mean over time of PᵀP with its rows normalised.</summary>
    ForwardBackward,

    /// <summary>Q̃: the mean over time of plain diffusion-map matrices. Cheaper; at 2ε it is close to Q at ε.</summary>
    Simplified,
}

/// <summary>What a trajectory does in a time slice where its position is missing.</summary>
public enum MissingRule
{
    /// <summary>The paper's rule: its row of that slice is the identity.</summary>
    Stay,

    /// <summary>Its row is averaged over only the slices in which it was seen.</summary>
    Skip,
}

/// <summary>Everything besides ε that defines the transition matrix.</summary>
public sealed record DiffusionOptions
{
    /// <summary>Forward-backward by default.</summary>
    public DiffusionOperator Operator
    {
        get;
        init =>
            field = value is DiffusionOperator.ForwardBackward or DiffusionOperator.Simplified
                ? value
                : throw new InputException($"There is no operator {value}.");
    }

    /// <summary>Stay by default.</summary>
    public MissingRule Missing
    {
        get;
        init =>
            field = value is MissingRule.Stay or MissingRule.Skip
                ? value
                : throw new InputException($"There is no rule {value} for missing positions.");
    }

    /// <summary>The density exponent α of the simplified operator, from 0 to 1; ½ by default.</summary>
    public double Alpha
    {
        get;
        init =>
            field = value is >= 0 and <= 1
                ? value
                : throw new InputException(Invariant($"α is {value}; it must be between 0 and 1."));
    } = 0.5;

    /// <summary>The cutoff r: points are neighbours where d² ≤ r·ε. At most 300, so that no weight underflows; 2 by default.</summary>
    public double Cutoff
    {
        get;
        init =>
            field = value is >= 1e-6 and <= 300
                ? value
                : throw new InputException(
                    Invariant($"The cutoff is {value}; it must be between 1e-6 and 300. The paper uses 2.")
                );
    } = 2;

    /// <summary>The kernel's shape; Gaussian by default.</summary>
    public Kernel Kernel
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = Kernel.Gaussian;

    /// <summary>A distance to use in place of the trajectories' geometry.</summary>
    public CustomDistance? Distance { get; init; }

    /// <summary>Grid seeds put pairs exactly on the cutoff; the slack keeps rounding from deciding their fate.</summary>
    internal double SquaredRadius(double eps) => Cutoff * eps * (1 + 1e-9);

    internal double SquaredSearchRadius(double eps) =>
        Distance?.SquaredSearchRadius(SquaredRadius(eps)) ?? SquaredRadius(eps);

    internal static void RequireUsable(double eps)
    {
        if (eps is not (>= 1e-290 and <= 1e290))
        {
            throw new InputException(
                Invariant(
                    $"ε is {eps}; it must be a positive number between 1e-290 and 1e290. Start near the squared distance between neighbouring trajectories."
                )
            );
        }
    }
}
