namespace SpaceTimeDsl.Numerics;

/// <summary>Squared distances from one point to eight consecutive ones: a compile-time policy of the search.</summary>
internal unsafe interface IMetric
{
    /// <summary>Whether to test sixteen candidates at once, where that makes most runs one predictable step.</summary>
    static abstract bool HasLongRuns { get; }

    /// <summary>Both pointers are into <see cref="SortedSlice.Coordinates"/>.</summary>
    Lanes SquaredDistances(double* point, double* others);
}

/// <summary>x² + y².</summary>
internal readonly unsafe struct PlaneMetric(long stride) : IMetric
{
    public static bool HasLongRuns => true;

    [MethodImpl(Simd.Inline)]
    public Lanes SquaredDistances(double* point, double* others)
    {
        Lanes x = Vector512.Load(others) - Vector512.Create(*point);
        Lanes y = Vector512.Load(others + stride) - Vector512.Create(point[stride]);
        return Vector512.MultiplyAddEstimate(y, y, x * x);
    }
}

/// <summary>x² + y² + z².</summary>
internal readonly unsafe struct SpaceMetric(long stride) : IMetric
{
    public static bool HasLongRuns => false;

    [MethodImpl(Simd.Inline)]
    public Lanes SquaredDistances(double* point, double* others)
    {
        Lanes z = Vector512.Load(others + (2 * stride)) - Vector512.Create(point[2 * stride]);
        return Vector512.MultiplyAddEstimate(z, z, new PlaneMetric(stride).SquaredDistances(point, others));
    }
}

/// <summary>Any dimension, taking the shorter way round each periodic axis.</summary>
internal readonly unsafe struct GeneralMetric(long stride, int dimensions, double* periods) : IMetric
{
    public static bool HasLongRuns => false;

    [MethodImpl(Simd.Inline)]
    public Lanes SquaredDistances(double* point, double* others)
    {
        Lanes sum = Lanes.Zero;
        for (int axis = 0; axis < dimensions; axis++)
        {
            Lanes direct = Vector512.Abs(Vector512.Load(others) - Vector512.Create(*point));
            Lanes shortest = Vector512.MinNative(direct, Vector512.Create(periods[axis]) - direct);
            sum = Vector512.MultiplyAddEstimate(shortest, shortest, sum);
            point += stride;
            others += stride;
        }

        return sum;
    }
}
