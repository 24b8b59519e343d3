namespace SpaceTimeDsl.Numerics;

/// <summary>A star shape round an eddy's members, drawn in a chart around their centre.</summary>
internal static class EddyBorder
{
    /// <summary>A member whose spacing is this many times the usual is on its own.</summary>
    private const double StraySpacing = 2;

    /// <summary>In median distances from the centre, where strays begin. A uniform disc ends at √2.</summary>
    private const double StrayDistance = 1.5;

    /// <summary>A shape with more than this multiple of its members' own area holds much else.</summary>
    private const double LargestArea = 1.2;

    /// <summary>Near a pole a straight edge is a curve in degrees, so it is halved until it spans this few.</summary>
    private const double WidestStep = 4;

    private const int MostHalvings = 8;

    /// <summary>Null if no star shape fits: the members go round a periodic axis, or are far from convex.</summary>
    public static Border? Of(Crowd members, Sheet sheet)
    {
        int[] all = [.. Enumerable.Range(0, members.Count)];
        double[] flat = [.. all.SelectMany(member => (double[])[members[member].X, members[member].Y])];
        var chart = LocalChart.Around(all, flat, 2, sheet.Geometry);
        if (chart.Centre.Any(double.IsNaN))
            return null;

        double[] offset = new double[2];
        var offsets = new PlanePoint[members.Count];
        foreach (int member in all)
        {
            chart.Offset(flat.AsSpan(2 * member, 2), offset);
            offsets[member] = new(offset[0], offset[1]);
        }

        double[] spacings = members.Spacings();
        VectorMath.Scale(spacings, sheet.Geometry.IsSphere ? Geometry.EarthRadiusKm : 1);
        if (ShapeOf(offsets, spacings) is not PlanePoint[] shape)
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
    private static PlanePoint[]? ShapeOf(PlanePoint[] offsets, double[] spacings)
    {
        double spacing = Quantile.Median(spacings);
        if (spacing == 0)
            return null;

        double far = StrayDistance * Quantile.Median(offsets.Select(offset => offset.Length));
        bool IsInBody(int member) => spacings[member] < StraySpacing * spacing || offsets[member].Length < far;
        int[] body = [.. Enumerable.Range(0, offsets.Length).Where(IsInBody)];
        PlanePoint[]? shape = StarShape.Around(Array.ConvertAll(body, member => offsets[member]), spacing);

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
