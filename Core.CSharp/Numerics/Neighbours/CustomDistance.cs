namespace SpaceTimeDsl.Numerics;

/// <summary>The distance between two positions at one time. Called from several threads at once.</summary>
/// <param name="first">One position, in the data's own coordinates.</param>
/// <param name="second">The other.</param>
public delegate double DistanceFunction(ReadOnlySpan<double> first, ReadOnlySpan<double> second);

/// <summary>A distance of your own, in place of the geometry's.</summary>
public sealed class CustomDistance
{
    /// <summary>Beyond every pair, yet small enough to compute with.</summary>
    private const double UnboundedSquaredRadius = double.MaxValue / 4;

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
        ArgumentNullException.ThrowIfNull(distance);
        if (lowerBound < 0 || !double.IsFinite(lowerBound))
        {
            throw new InputException(
                Invariant($"The distance's lower bound is {lowerBound}; it must be 0 or positive.")
            );
        }

        this.distance = distance;
        this.lowerBound = lowerBound;
    }

    /// <summary>Under the geometry's distance, how far the search must look.</summary>
    internal double SquaredSearchRadius(double squaredRadius) =>
        Math.Min(squaredRadius / (lowerBound * lowerBound), UnboundedSquaredRadius);

    /// <summary>Between two trajectories of a slice.</summary>
    internal double Squared(ReadOnlySpan<double> slice, int dimensions, int first, int second)
    {
        ReadOnlySpan<double> here = slice.Slice(first * dimensions, dimensions);
        ReadOnlySpan<double> there = slice.Slice(second * dimensions, dimensions);
        return Squared(first, here, second, there);
    }

    /// <summary>Between two trajectories at these positions.</summary>
    [MethodImpl(Simd.Inline)]
    internal double Squared(int first, ReadOnlySpan<double> here, int second, ReadOnlySpan<double> there)
    {
        if (first == second)
            return 0;

        // Always asked in the same order, so that rounding cannot make the pattern asymmetric.
        double value = first < second ? distance(here, there) : distance(there, here);
        return value >= 0 ? value * value : throw Unusable(value, first, second);
    }

    private static InputException Unusable(double value, int first, int second) =>
        new(
            Invariant($"Your distance between trajectories {first} and {second} is {value}. ")
                + "It must never be negative or NaN."
        );
}
