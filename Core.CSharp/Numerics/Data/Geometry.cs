namespace SpaceTimeDsl.Numerics;

/// <summary>How the distance between two positions is measured.</summary>
public sealed class Geometry
{
    /// <summary>The kilometres that one unit of distance on the sphere stands for.</summary>
    public const double EarthRadiusKm = 6371;

    private readonly double[] periods;

    private Geometry(double[] periods, bool isSphere, double? depthScale = null)
    {
        this.periods = periods;
        (IsSphere, DepthScale) = (isSphere, depthScale);
    }

    /// <summary>Straight-line distance, in any dimension.</summary>
    public static Geometry Euclidean { get; } = new([], false);

    /// <summary>Longitude and latitude in degrees, in that order, with chord distance on the unit sphere.</summary>
    public static Geometry Sphere { get; } = new([], true);

    /// <summary>Whether the first two coordinates are longitude and latitude.</summary>
    public bool IsSphere { get; }

    /// <summary>On the sphere, the kilometres that a unit of the third coordinate counts for; null if there is none.</summary>
    public double? DepthScale { get; }

    /// <summary>The period of each axis, 0 for an open one; empty unless the geometry is periodic.</summary>
    public IReadOnlyList<double> Periods => Array.AsReadOnly(periods);

    /// <summary>The shortest distance in a box that wraps around. Positions may lie outside the box.</summary>
    /// <param name="periods">One per axis; 0 leaves an axis open.</param>
    public static Geometry Periodic(params IEnumerable<double> periods)
    {
        double[] copy = [.. periods];
        foreach (double period in copy)
        {
            if (!double.IsFinite(period) || period < 0)
            {
                throw new InputException(
                    Invariant($"A period is {period}; it must be positive, or 0 for an open axis.")
                );
            }
        }

        return new(copy, false);
    }

    /// <summary>Longitude, latitude and a depth or pressure, whose scaled difference adds to the chord at a right angle.</summary>
    /// <param name="kilometresPerUnit">The horizontal distance that counts as much as one unit of depth.</param>
    public static Geometry SphereWithDepth(double kilometresPerUnit) =>
        kilometresPerUnit is > 0 and < 1e12
            ? new([], true, kilometresPerUnit)
            : throw new InputException(
                Invariant(
                    $"The depth scale is {kilometresPerUnit}; it must be a positive number of kilometres per unit of depth."
                )
            );

    /// <summary>"euclidean", "periodic" or "sphere".</summary>
    public override string ToString() =>
        IsSphere ? "sphere"
        : periods.Length > 0 ? "periodic"
        : "euclidean";

    /// <summary>The dimension of the space in which distances are taken.</summary>
    internal int EmbeddedDimensions(int dimensions) => IsSphere ? dimensions + 1 : dimensions;

    internal double PeriodOf(int axis) => periods.Length > 0 ? periods[axis] : 0;

    /// <summary>With an infinite period, the way round an open axis is never the shorter.</summary>
    internal double[] PeriodsOrInfinity(int dimensions)
    {
        double[] all = new double[dimensions];
        for (int axis = 0; axis < dimensions; axis++)
            all[axis] = PeriodOf(axis) > 0 ? periods[axis] : double.PositiveInfinity;
        return all;
    }

    internal void RequireFit(int dimensions)
    {
        if (DepthScale is not null && dimensions != 3)
        {
            throw new InputException(
                Invariant(
                    $"The sphere with a depth takes 3 coordinates, longitude, latitude and depth, but the data has {dimensions}. Name the three with --coordinates, or leave out --depth-scale."
                )
            );
        }

        if (IsSphere && DepthScale is null && dimensions != 2)
        {
            throw new InputException(
                Invariant(
                    $"The sphere takes 2 coordinates, longitude and latitude, but the data has {dimensions}. Choose the two, give a depth its --depth-scale, or choose another geometry."
                )
            );
        }

        if (periods.Length > 0 && periods.Length != dimensions)
        {
            throw new InputException(
                Invariant(
                    $"The data has {dimensions} coordinates but the list of periods has {periods.Length}. Give one period per axis, with 0 for an open axis."
                )
            );
        }
    }

    /// <summary>Why a coordinate cannot be a position, or null if it can. NaN is a missing position, and acceptable.</summary>
    internal string? Objection(int axis, double value) =>
        Math.Abs(value) > LargestMagnitude(axis)
            ? !IsSphere || axis > 1 || double.IsInfinity(value)
                ? Invariant($"coordinate {value} is too large to be a position. Mark a missing position with NaN.")
                : axis == 0
                    ? Invariant(
                        $"longitude {value} is outside −720…720. Mark a missing position with NaN or an empty field, or name its number with --fill-value."
                    )
                    : Invariant(
                        $"latitude {value} is outside −90…90. If the columns are swapped, name them with --coordinates lon lat."
                    )
            : null;

    /// <summary>Beyond 1e150 a squared distance overflows. Unwrapped longitudes pass, but fill values such as 999 do not.</summary>
    internal double LargestMagnitude(int axis) =>
        !IsSphere ? 1e150
        : axis == 0 ? 720
        : axis == 1 ? 90
        : 1e30;

    /// <summary>Maps positions into the space where distances are taken: onto the unit sphere, or into the periodic box.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    internal void Embed(ReadOnlySpan<double> positions, int dimensions, Span<double> points)
    {
        if (IsSphere)
        {
            for (int from = 0, to = 0; from < positions.Length; from += dimensions, to += dimensions + 1)
            {
                (double sinLon, double cosLon) = double.SinCosPi(positions[from] / 180);
                (double sinLat, double cosLat) = double.SinCosPi(positions[from + 1] / 180);
                (points[to], points[to + 1], points[to + 2]) = (cosLat * cosLon, cosLat * sinLon, sinLat);
                if (dimensions > 2)
                    points[to + 3] = positions[from + 2] * (DepthScale.GetValueOrDefault() / EarthRadiusKm);
            }

            return;
        }

        for (int axis = 0; axis < dimensions; axis++)
        {
            double period = PeriodOf(axis);
            for (int i = axis; i < positions.Length; i += dimensions)
                points[i] = Wrap(positions[i], period);
        }
    }

    /// <summary>Into [0, period), unless the period is 0.</summary>
    [MethodImpl(Simd.Inline)]
    internal static double Wrap(double value, double period)
    {
        if (period == 0 || (value >= 0 && value < period))
            return value;
        double wrapped = value % period;
        wrapped += wrapped < 0 ? period : 0;
        return wrapped == period ? 0 : wrapped;
    }
}
