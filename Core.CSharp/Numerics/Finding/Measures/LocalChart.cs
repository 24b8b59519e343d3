namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Flat coordinates around the centre of some positions. On the sphere they are kilometres east and north in the
/// azimuthal equidistant projection, and any depth is left out. Along a periodic axis they take the short way.
/// </summary>
internal sealed class LocalChart
{
    /// <summary>
    /// Positions whose mean direction round a periodic axis is shorter than this have no middle there.
    /// </summary>
    private const double LeastConcentration = 0.3;

    private readonly Geometry geometry;

    /// <summary>A chart around a known centre.</summary>
    public LocalChart(Geometry geometry, double[] centre)
    {
        this.geometry = geometry;
        Centre = centre;
    }

    /// <summary>In the data's coordinates; NaN along a periodic axis that the positions go round.</summary>
    public double[] Centre { get; }

    public int Dimensions => geometry.IsSphere ? 2 : Centre.Length;

    /// <summary>Around the mean of some trajectories, all of which the slice must have.</summary>
    public static LocalChart Around(int[] present, ReadOnlySpan<double> positions, int dimensions, Geometry geometry)
    {
        double[][] coordinates = new double[dimensions][];
        for (int axis = 0; axis < dimensions; axis++)
        {
            coordinates[axis] = new double[present.Length];
            for (int i = 0; i < present.Length; i++)
                coordinates[axis][i] = positions[(present[i] * dimensions) + axis];
        }

        double[] centre = [.. coordinates.Select((values, axis) => Mean(values, geometry.PeriodOf(axis)))];
        if (geometry.IsSphere)
            (centre[0], centre[1]) = MeanDirection(coordinates[0], coordinates[1]);
        return new(geometry, centre);
    }

    /// <summary>Writes a position's coordinates in the chart; zero along an axis where there is no centre.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public void Offset(ReadOnlySpan<double> position, Span<double> offset)
    {
        if (geometry.IsSphere)
        {
            (offset[0], offset[1]) = EastAndNorth(position[0], position[1]);
            return;
        }

        for (int axis = 0; axis < Centre.Length; axis++)
        {
            double direct = position[axis] - Centre[axis];
            offset[axis] = double.IsNaN(Centre[axis]) ? 0 : ShortWay(direct, geometry.PeriodOf(axis));
        }
    }

    private static double ShortWay(double difference, double period) =>
        period > 0 ? difference - (period * Math.Round(difference / period)) : difference;

    /// <summary>
    /// The copy of a periodic value that lies among the data, so that 0…360° stays so, and −180…180° too.
    /// </summary>
    private static double Among(double[] values, double value, double period)
    {
        double nearest = values.MinBy(each => Math.Abs(ShortWay(value - each, period)));
        return nearest + ShortWay(value - nearest, period);
    }

    private static double Mean(double[] values, double period)
    {
        if (period == 0)
            return values.Average();
        double sin = values.Average(value => double.SinPi(2 * value / period));
        double cos = values.Average(value => double.CosPi(2 * value / period));
        if (double.Hypot(sin, cos) < LeastConcentration)
            return double.NaN;

        // The circular mean only finds the side; the plain mean is then taken from there.
        double side = double.Atan2Pi(sin, cos) * period / 2;
        return Among(values, side + values.Average(value => ShortWay(value - side, period)), period);
    }

    private static (double Longitude, double Latitude) MeanDirection(double[] longitudes, double[] latitudes)
    {
        double x = 0;
        double y = 0;
        double z = 0;
        for (int i = 0; i < longitudes.Length; i++)
        {
            (double sinLon, double cosLon) = double.SinCosPi(longitudes[i] / 180);
            (double sinLat, double cosLat) = double.SinCosPi(latitudes[i] / 180);
            x += cosLat * cosLon;
            y += cosLat * sinLon;
            z += sinLat;
        }

        return (Among(longitudes, 180 * double.Atan2Pi(y, x), 360), 180 * double.Atan2Pi(z, double.Hypot(x, y)));
    }

    /// <summary>
    /// The unit vector's parts along east, north and up at the centre give the bearing and the angle.
    /// </summary>
    private (double East, double North) EastAndNorth(double longitude, double latitude)
    {
        (double sinLon, double cosLon) = double.SinCosPi((longitude - Centre[0]) / 180);
        (double sinLat, double cosLat) = double.SinCosPi(latitude / 180);
        (double sinCentre, double cosCentre) = double.SinCosPi(Centre[1] / 180);
        double east = cosLat * sinLon;
        double north = (cosCentre * sinLat) - (sinCentre * cosLat * cosLon);
        double up = (sinCentre * sinLat) + (cosCentre * cosLat * cosLon);
        double level = double.Hypot(east, north);
        double scale = level > 0 ? Geometry.EarthRadiusKm * Math.Atan2(level, up) / level : 0;
        return (scale * east, scale * north);
    }
}
