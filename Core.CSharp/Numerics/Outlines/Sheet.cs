namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The rectangle of the first two coordinates in which outlines lie. It ends at seams and at the poles.
/// </summary>
internal sealed class Sheet
{
    public const double FullCircle = 360;
    public const double Pole = 90;

    /// <param name="geometry">The data's.</param>
    /// <param name="seams">Where each axis that wraps begins; on the sphere, X is the western longitude.</param>
    public Sheet(Geometry geometry, PlanePoint seams)
    {
        Geometry = geometry;
        Periods = geometry.IsSphere ? new(FullCircle, 0) : new(geometry.PeriodOf(0), geometry.PeriodOf(1));
        double reach = geometry.IsSphere ? Pole : double.PositiveInfinity;
        Least = new(Periods.X > 0 ? seams.X : -reach, Periods.Y > 0 ? seams.Y : -reach);
        Greatest = new(Periods.X > 0 ? seams.X + Periods.X : reach, Periods.Y > 0 ? seams.Y + Periods.Y : reach);
    }

    public Geometry Geometry { get; }

    /// <summary>0 for an axis that does not wrap.</summary>
    public PlanePoint Periods { get; }

    public PlanePoint Least { get; }

    public PlanePoint Greatest { get; }

    /// <summary>
    /// The sheet that starts at a given longitude, or that is the periodic box in which the data lies.
    /// </summary>
    public static Sheet Of(ISliceSource source, double westernLongitude)
    {
        if (source.Dimensions < 2)
            return new(Geometry.Euclidean, default);
        if (source.Geometry.IsSphere)
            return new(source.Geometry, new(westernLongitude, 0));
        return new(source.Geometry, new(SeamOf(source, 0), SeamOf(source, 1)));
    }

    /// <summary>The shortest step between two values of a coordinate.</summary>
    public double Step(double from, double to, int axis) =>
        Periods[axis] > 0 ? Math.IEEERemainder(to - from, Periods[axis]) : to - from;

    /// <summary>
    /// The box starts at 0 or is centred on it, if the data fits that; otherwise it starts where the data does. Data
    /// that spreads over more than a period is not wrapped, and only its beginning tells where the box is.
    /// </summary>
    private static double SeamOf(ISliceSource source, int axis)
    {
        // Positions in single precision may overshoot the box by this share of it.
        const double Overshoot = 1e-6;
        double period = source.Geometry.PeriodOf(axis);
        if (period == 0)
            return 0;

        double slack = Overshoot * period;
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        foreach (int time in (int[])[0, source.TimeCount / 2, source.TimeCount - 1])
        {
            (double low, double high) = Extent(source, time, axis);
            if (least <= greatest && Math.Max(greatest, high) - Math.Min(least, low) > period + slack)
                break;
            least = Math.Min(least, low);
            greatest = Math.Max(greatest, high);
        }

        bool Fits(double seam) => least >= seam - slack && greatest <= seam + period + slack;
        if (Fits(0))
            return 0;
        return Fits(-period / 2) ? -period / 2 : least;
    }

    private static (double Least, double Greatest) Extent(ISliceSource source, int time, int axis)
    {
        using TimeSlice slice = source.Read(time);
        ReadOnlySpan<double> positions = slice.Positions;
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        for (int i = axis; i < positions.Length; i += source.Dimensions)
        {
            least = double.MinNumber(least, positions[i]);
            greatest = double.MaxNumber(greatest, positions[i]);
        }

        return (least, greatest);
    }
}
