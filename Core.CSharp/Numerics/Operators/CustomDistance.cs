namespace SpaceTimeDsl.Numerics;

/// <summary>The distance between two positions at one time. Called from several threads at once.</summary>
/// <param name="first">One position, in the data's own coordinates.</param>
/// <param name="second">The other.</param>
public delegate double DistanceFunction(ReadOnlySpan<double> first, ReadOnlySpan<double> second);

/// <summary>A distance of your own, in place of the geometry's.</summary>
public sealed class CustomDistance
{
    private readonly DistanceFunction distance;
    private readonly double lowerBound;

    /// <summary>Wraps a symmetric distance.</summary>
    /// <param name="distance">The distance itself, not its square. It may be infinite.</param>
    /// <param name="lowerBound">
    /// A promise that it is never less than this multiple of the geometry's distance, which lets the search skip far
    /// pairs. With 0, every pair is tried in every slice.
    /// </param>
    public CustomDistance(DistanceFunction distance, double lowerBound = 0)
    {
        this.distance = distance ?? throw new ArgumentNullException(nameof(distance));
        this.lowerBound =
            lowerBound >= 0 && double.IsFinite(lowerBound)
                ? lowerBound
                : throw new InputException(
                    Invariant($"The distance's lower bound is {lowerBound}; it must be 0 or positive.")
                );
    }

    /// <summary>Under the geometry's distance, how far the search must look.</summary>
    internal double SquaredSearchRadius(double squaredRadius) =>
        Math.Min(squaredRadius / (lowerBound * lowerBound), double.MaxValue / 4);

    /// <summary>Always asks in the same order, so that rounding cannot make the pattern asymmetric.</summary>
    internal double Squared(ReadOnlySpan<double> slice, int dimensions, int first, int second)
    {
        double value =
            first == second
                ? 0
                : distance(
                    slice.Slice(Math.Min(first, second) * dimensions, dimensions),
                    slice.Slice(Math.Max(first, second) * dimensions, dimensions)
                );
        return value >= 0
            ? value * value
            : throw new InputException(
                Invariant(
                    $"Your distance between trajectories {first} and {second} is {value}. It must never be negative or NaN."
                )
            );
    }
}
