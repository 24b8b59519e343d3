namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The border of a set of any shape. The set covers the nodes of a raster whose nearest trajectory is a member within
/// reach. That cover is blurred, cleared of specks, and traced where it is one half.
/// </summary>
internal static class TracedBorder
{
    /// <summary>In spacings. A square lattice has no place further than 0.71 from a point.</summary>
    private const double Reach = 0.9;

    /// <summary>In steps of the raster, so that every member reaches a node.</summary>
    private const double LeastReach = 0.75;

    /// <summary>
    /// In wide spacings. At a coast the neighbours lie far off and to one side, which must not carry the set inland.
    /// </summary>
    private const double WidestSpacing = 1.5;

    private const double StepsPerSpacing = 2;
    private const int BlurringPasses = 4;

    /// <summary>A piece needs this many members, and this share of them all.</summary>
    private const int FewestInPiece = 4;
    private const double LeastShareInPiece = 0.01;

    /// <summary>A hole needs room for this many trajectories, and this share of the set's area.</summary>
    private const double LeastRoomInHole = 8;
    private const double LeastShareInHole = 0.002;

    /// <summary>Null if the members are scattered, or all in one place.</summary>
    public static Border? Of(Sites sites, Sheet sheet)
    {
        double wideSpacing = sites.WideSpacing;
        if (sites.Members.Length == 0 || wideSpacing == 0)
            return null;

        double step = Quantile.Median(sites.Members.Select(site => site.Spacing)) / StepsPerSpacing;
        PlanePoint[] places = Array.ConvertAll(sites.Members, site => site.Place);
        var raster = new Raster(places, Reach * WidestSpacing * wideSpacing, step, sheet);
        var cover = new Cover(raster, Covered(sites, raster));
        cover.Blur(BlurringPasses);

        double[] members = new double[raster.Count];
        foreach (PlanePoint place in places)
            members[raster.NodeAt(place)]++;
        double fewest = Math.Max(FewestInPiece, LeastShareInPiece * sites.Members.Length);
        cover.InvertPatches(inside: true, node => members[node], fewest);

        double[] rowAreas = [.. Enumerable.Range(0, raster.Rows.Count).Select(raster.AreaIn)];
        double AreaOf(int node) => rowAreas[node / raster.Columns.Count];
        double area = Enumerable.Range(0, raster.Count).Where(cover.IsInside).Sum(AreaOf);
        if (area == 0)
            return null;
        double smallestHole = Math.Max(LeastRoomInHole * wideSpacing * wideSpacing, LeastShareInHole * area);
        cover.InvertPatches(inside: false, AreaOf, smallestHole);
        return new(MarchingSquares.Loops(cover), Math.Min(raster.Columns.Step, raster.Rows.Step));
    }

    private static bool[] Covered(Sites sites, Raster raster)
    {
        double ReachOf(Site site) => Reach * Math.Min(site.Spacing, WidestSpacing * sites.WideSpacing);
        double[] SquaredDistancesTo(Site[] some)
        {
            double[] squared = new double[raster.Count];
            Array.Fill(squared, double.PositiveInfinity);
            foreach (Site site in some)
                raster.Approach(site.Place, Math.Max(ReachOf(site), LeastReach * raster.Step), squared);
            return squared;
        }

        double[] toMember = SquaredDistancesTo(sites.Members);
        double[] toRival = SquaredDistancesTo(sites.Rivals);
        return [.. toMember.Zip(toRival, (member, rival) => member < rival)];
    }
}
