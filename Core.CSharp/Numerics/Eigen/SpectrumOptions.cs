namespace SpaceTimeDsl.Numerics;

/// <summary>What to ask of the eigensolver.</summary>
public sealed record SpectrumOptions
{
    /// <summary>
    /// How many eigenpairs to find, the constant one included; 12 by default. Small data may have fewer.
    /// </summary>
    public int Eigenpairs
    {
        get;
        init => field = Bounds.AtLeastOne(value, "The number of eigenpairs");
    } = 12;

    internal static readonly Setting<SpectrumOptions, int> EigenpairsSetting = new(
        "eigenpairs",
        new WholeForm(),
        options => options.Eigenpairs,
        (options, value) => options with { Eigenpairs = value }
    )
    {
        Help = "how many to find (default {default}, and at least the number of sets)",
    };

    /// <summary>The largest residual ‖Qv − λv‖ allowed for a unit vector; 1e-8 by default.</summary>
    public double Tolerance
    {
        get;
        init =>
            field = Bounds.Require(value, value is >= 1e-12 and <= 0.01, "The tolerance", "between 1e-12 and 0.01.");
    } = 1e-8;

    internal static readonly Setting<SpectrumOptions, double> ToleranceSetting = new(
        "tolerance",
        new NumberForm(),
        options => options.Tolerance,
        (options, value) => options with { Tolerance = value }
    )
    {
        Help = "the largest residual of an eigenpair (default {default})",
    };

    /// <summary>
    /// The iterations after which the solver gives up with an error; 500 by default. About 20 are usual.
    /// </summary>
    public int MaxIterations
    {
        get;
        init => field = Bounds.AtLeastOne(value, "The most iterations");
    } = 500;

    /// <summary>Seeds the starting vectors.</summary>
    public int Seed { get; init; }

    internal static readonly Setting<SpectrumOptions, int> SeedSetting = new(
        "seed",
        new WholeForm(),
        options => options.Seed,
        (options, value) => options with { Seed = value }
    )
    {
        Help = "seeds the eigensolver and k-means (default {default})",
    };

    internal static readonly SettingTable<SpectrumOptions> Settings = new(
        EigenpairsSetting,
        ToleranceSetting,
        SeedSetting
    );
}
