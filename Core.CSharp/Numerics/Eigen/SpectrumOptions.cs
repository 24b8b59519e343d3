namespace SpaceTimeDsl.Numerics;

/// <summary>What to ask of the eigensolver.</summary>
public sealed record SpectrumOptions
{
    /// <summary>How many eigenpairs to find, the constant one included; 12 by default. Small data may have fewer.</summary>
    public int Eigenpairs
    {
        get;
        init =>
            field =
                value >= 1
                    ? value
                    : throw new InputException(
                        Invariant($"The number of eigenpairs is {value}; it must be at least 1.")
                    );
    } = 12;

    /// <summary>The largest residual ‖Qv − λv‖ allowed for a unit vector; 1e-8 by default.</summary>
    public double Tolerance
    {
        get;
        init =>
            field = value is >= 1e-12 and <= 0.01
                ? value
                : throw new InputException(Invariant($"The tolerance is {value}; it must be between 1e-12 and 0.01."));
    } = 1e-8;

    /// <summary>The iterations after which the solver gives up with an error; 500 by default. About 20 are usual.</summary>
    public int MaxIterations
    {
        get;
        init =>
            field =
                value >= 1
                    ? value
                    : throw new InputException(Invariant($"The most iterations is {value}; it must be at least 1."));
    } = 500;

    /// <summary>Seeds the starting vectors.</summary>
    public int Seed { get; init; }
}
