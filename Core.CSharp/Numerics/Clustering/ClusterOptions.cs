namespace SpaceTimeDsl.Numerics;

/// <summary>How eigenvectors become sets.</summary>
public enum ClusterMethod
{
    /// <summary>The paper's method: k-means on Ξ₂…Ξₖ, which gives every trajectory a set.</summary>
    KMeans,

    /// <summary>Sparse eigenbasis approximation, which gives soft memberships and leaves a background unassigned.</summary>
    Seba,
}

/// <summary>How sets are found.</summary>
public sealed record ClusterOptions
{
    /// <summary>K-means by default.</summary>
    public ClusterMethod Method
    {
        get;
        init =>
            field = value is ClusterMethod.KMeans or ClusterMethod.Seba
                ? value
                : throw new InputException($"There is no clustering method {value}.");
    }

    /// <summary>For k-means, the number of independent starts, of which the best is kept; 10 by default.</summary>
    public int Restarts
    {
        get;
        init =>
            field =
                value >= 1
                    ? value
                    : throw new InputException(Invariant($"The number of restarts is {value}; it must be at least 1."));
    } = 10;

    /// <summary>Seeds the starts of k-means.</summary>
    public int Seed { get; init; }

    /// <summary>For SEBA, the membership that a trajectory must exceed to be assigned; 0.5 by default.</summary>
    public double Threshold
    {
        get;
        init =>
            field = value is >= 0 and < 1
                ? value
                : throw new InputException(
                    Invariant($"The membership threshold is {value}; it must be at least 0 and below 1.")
                );
    } = 0.5;
}
