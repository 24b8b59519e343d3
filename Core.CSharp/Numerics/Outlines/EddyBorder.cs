namespace SpaceTimeDsl.Numerics;

/// <summary>A star shape round an eddy's members, drawn in a chart around their centre.</summary>
internal static class EddyBorder
{
    /// <summary>A member whose spacing is this many times the usual is on its own.</summary>
    private const double StraySpacing = 2;

    /// <summary>A uniform disc ends at √2 times its median distance from the centre. Strays lie beyond this.</summary>
    private const double StrayDistance = 1.5;

    /// <summary>A shape with more than this multiple of its members' own area holds much else.</summary>
    private const double LargestArea = 1.15;

    /// <summary>Near a pole a straight edge is a curve in degrees, so it is halved until it spans this few.</summary>
    private const double WidestStep = 4;

    private const int MostHalvings = 8;

    /// <summary>Null if no star shape fits: the members go round a periodic axis, or are far from convex.</summary>
    /// <param name="members">Member × 2.</param>
    /// <param name="sheet">Gives the geometry.</param>
    public static Border? Of(double[] members, Sheet sheet)
    {
        int[] all = [.. Enumerable.Range(0, members.Length / 2)];
        var chart = LocalChart.Around(all, members, 2, sheet.Geometry);
        if (chart.Centre.Any(double.IsNaN))
            return null;

        double[] offsets = new double[members.Length];
        foreach (int member in all)
            chart.Offset(members.AsSpan(2 * member, 2), offsets.AsSpan(2 * member, 2));
        if (ShapeOf(offsets) is not PlanePoint[] shape)
            return null;

        var centre = new PlanePoint(chart.Centre[0], chart.Centre[1]);
        double detail = shape.Select((point, i) => (shape[(i + 1) % shape.Length] - point).Length).Average();
        if (sheet.Geometry.IsSphere)
            return new([OnSphere(shape, centre, sheet)], double.RadiansToDegrees(detail / Geometry.EarthRadiusKm));

        bool MeetsItself(int axis) =>
            sheet.Periods[axis] > 0 && shape.Any(point => Math.Abs(point[axis]) + detail > sheet.Periods[axis] / 2);
        return MeetsItself(0) || MeetsItself(1)
            ? null
            : new([Array.ConvertAll(shape, point => centre + point)], detail);
    }

    /// <summary>Leaves out the members that have strayed, since a line round them would take in much else.</summary>
    private static PlanePoint[]? ShapeOf(double[] offsets)
    {
        double[] spacings = Crowd.Spacings(offsets, Geometry.Euclidean);
        double spacing = Quantile.Median(spacings);
        if (spacing == 0)
            return null;

        PlanePoint At(int member) => new(offsets[2 * member], offsets[(2 * member) + 1]);
        IEnumerable<int> all = Enumerable.Range(0, spacings.Length);
        double far = StrayDistance * Quantile.Median(all.Select(member => At(member).Length));
        int[] body = [.. all.Where(member => spacings[member] < StraySpacing * spacing || At(member).Length < far)];
        PlanePoint[]? shape = StarShape.Around(Array.ConvertAll(body, At), spacing);

        double ownArea = body.Sum(member => spacings[member] * spacings[member]);
        return shape is not null && OutlineRing.AreaOf(shape) <= LargestArea * ownArea ? shape : null;
    }

    private static PlanePoint[] OnSphere(PlanePoint[] shape, PlanePoint centre, Sheet sheet)
    {
        List<PlanePoint> loop = [];
        void AddEdge(PlanePoint from, PlanePoint to, int halvings)
        {
            PlanePoint start = InDegrees(from, centre);
            if (halvings == MostHalvings || Math.Abs(sheet.Step(start.X, InDegrees(to, centre).X, 0)) <= WidestStep)
            {
                loop.Add(start);
                return;
            }

            PlanePoint middle = 0.5 * (from + to);
            AddEdge(from, middle, halvings + 1);
            AddEdge(middle, to, halvings + 1);
        }

        for (int i = 0; i < shape.Length; i++)
            AddEdge(shape[i], shape[(i + 1) % shape.Length], 0);
        return [.. loop];
    }

    /// <summary>Undoes the azimuthal equidistant projection, through the unit vector's parts at the centre.</summary>
    private static PlanePoint InDegrees(PlanePoint kilometres, PlanePoint centre)
    {
        (double level, double up) = Math.SinCos(kilometres.Length / Geometry.EarthRadiusKm);
        (double east, double north) = kilometres.Length > 0 ? level / kilometres.Length * kilometres : default;
        (double sinCentre, double cosCentre) = double.SinCosPi(centre.Y / 180);
        double outwards = (up * cosCentre) - (north * sinCentre);
        double polewards = (up * sinCentre) + (north * cosCentre);
        double longitude = centre.X + (180 * double.Atan2Pi(east, outwards));
        return new(longitude, 180 * double.Atan2Pi(polewards, double.Hypot(east, outwards)));
    }
}
