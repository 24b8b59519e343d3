namespace SpaceTimeDsl.Numerics;

/// <summary>Which way a set turns, with the first axis to the right and the second upwards.</summary>
public enum RotationSense
{
    /// <summary>From the first axis towards the second; on the sphere, as seen from above.</summary>
    Anticlockwise,

    /// <summary>The other way.</summary>
    Clockwise,
}

/// <summary>Where a set is at one time. All is NaN at a time when too few of its members are seen.</summary>
public sealed record SetPlace
{
    internal SetPlace(double[] centre, double radius)
    {
        Centre = centre.AsReadOnly();
        Radius = radius;
    }

    /// <summary>
    /// The members' mean, in the data's coordinates; NaN along a periodic axis that the set goes round.
    /// </summary>
    public IReadOnlyList<double> Centre { get; }

    /// <summary>That of a uniform disc or ball with the members' spread; in kilometres on the sphere.</summary>
    public double Radius { get; }
}

/// <summary>
/// An eddy or a region. Its measures are of all its members, those of the sets inside it included. Their units are
/// <see cref="FoundSets.LengthUnit"/> and <see cref="FoundSets.TimeUnit"/>.
/// </summary>
public sealed record FoundSet
{
    internal FoundSet() { }

    /// <summary>Its label, and its place in <see cref="FoundSets.Sets"/>.</summary>
    public int Number { get; internal init; }

    /// <summary>Eddy or region.</summary>
    public SetKind Kind { get; internal init; }

    /// <summary>The number of the smallest region that holds it, if any does.</summary>
    public int? Parent { get; internal init; }

    /// <summary>The number of its members.</summary>
    public int Size { get; internal init; }

    /// <summary>
    /// How well it holds together, whatever its size and the units: about 1 for a disc that keeps its shape, and less
    /// as its boundary is drawn out.
    /// </summary>
    public double Score { get; internal init; }

    /// <summary>How many times more an arbitrary patch of its size on its rim leaks; at most 100.</summary>
    public double Contrast { get; internal init; }

    /// <summary>Its place at each of <see cref="FoundSets.Times"/>.</summary>
    public IReadOnlyList<SetPlace> Track { get; internal init; } = [];

    /// <summary>The mean of its radius over time.</summary>
    public double Radius { get; internal init; }

    /// <summary>
    /// The distance from its first centre to its last, over the time between; null if it has no centre.
    /// </summary>
    public double? DriftSpeed { get; internal init; }

    /// <summary>Null where <see cref="RotationPeriod"/> is, and in three dimensions, which have no "above".</summary>
    public RotationSense? Sense { get; internal init; }

    /// <summary>On the sphere, whether it turns as the ground beneath it does; null if that is not known.</summary>
    public bool? IsCyclonic { get; internal init; }

    /// <summary>
    /// The time in which the outer third of its members goes round once. Null if it makes less than a quarter turn, or
    /// the time steps are too long to follow it.
    /// </summary>
    public double? RotationPeriod { get; internal init; }

    /// <summary>Its last radius over its first.</summary>
    public double Growth { get; internal init; }

    /// <summary>The share of its members that are still seen in the last tenth of the times.</summary>
    public double Survival { get; internal init; }
}
