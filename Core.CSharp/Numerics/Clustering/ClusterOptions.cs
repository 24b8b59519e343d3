namespace SpaceTimeDsl.Numerics;

/// <summary>How eigenvectors become sets.</summary>
public enum ClusterMethod
{
    /// <summary>The paper's method: k-means on Ξ₂…Ξₖ, which gives every trajectory a set.</summary>
    KMeans,

    /// <summary>Sparse eigenbasis approximation, which gives soft memberships and leaves a background.</summary>
    Seba,
}

/// <summary>How sets are found.</summary>
public sealed record ClusterOptions
{
    private static readonly ChoiceForm Methods = new(
        new("k-means", ClusterMethod.KMeans),
        new("seba", ClusterMethod.Seba)
    );

    /// <summary>K-means by default.</summary>
    public ClusterMethod Method
    {
        get;
        init =>
            field = Methods.Offers(value) ? value : throw new InputException($"There is no clustering method {value}.");
    }

    internal static readonly Setting<ClusterOptions, ClusterMethod> MethodSetting = new(
        "method",
        Methods,
        options => options.Method,
        (options, value) => options with { Method = value }
    )
    {
        Help = "k-means (default), or seba for soft memberships and a background",
    };

    /// <summary>For SEBA, the membership that a trajectory must exceed to be assigned; 0.5 by default.</summary>
    public double Threshold
    {
        get;
        init =>
            field = Bounds.Require(value, value is >= 0 and < 1, "The membership threshold", "at least 0 and below 1.");
    } = 0.5;

    internal static readonly Setting<ClusterOptions, double> ThresholdSetting = new(
        "threshold",
        new NumberForm(),
        options => options.Threshold,
        (options, value) => options with { Threshold = value }
    )
    {
        Help = "the membership above which SEBA assigns a trajectory (default {default})",
        Requires = new(
            options => options.Method == ClusterMethod.Seba,
            "A membership threshold belongs to SEBA. Choose that method too, or leave it out."
        ),
    };

    /// <summary>For k-means, the number of independent starts, of which the best is kept; 10 by default.</summary>
    public int Restarts
    {
        get;
        init => field = Bounds.AtLeastOne(value, "The number of restarts");
    } = 10;

    internal static readonly Setting<ClusterOptions, int> RestartsSetting = new(
        "restarts",
        new WholeForm(),
        options => options.Restarts,
        (options, value) => options with { Restarts = value }
    );

    /// <summary>Seeds the starts of k-means.</summary>
    public int Seed { get; init; }

    internal static readonly Setting<ClusterOptions, int> SeedSetting = new(
        "clusterSeed",
        new WholeForm(),
        options => options.Seed,
        (options, value) => options with { Seed = value }
    );

    internal static readonly SettingTable<ClusterOptions> Settings = new(
        MethodSetting,
        ThresholdSetting,
        RestartsSetting,
        SeedSetting
    );
}
