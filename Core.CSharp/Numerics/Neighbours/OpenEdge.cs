namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Finds the sites at the open edge of one slice. A site is there if its nearest neighbours lie to one side, and a
/// ball on the other side is empty. The ball is as large as the one that holds those neighbours, so the test has no
/// scale, and chance empties it for fewer than one in a million random points. One per thread.
/// </summary>
internal sealed class OpenEdge
{
    private const int Neighbours = 24;

    /// <summary>With less there is no outer side. So a curve is not all edge, although beside it is nothing.</summary>
    private const double LeastLopsidedness = 0.25;

    /// <summary>
    /// From the site to the ball's centre, in radii. The gap makes the edge about one spacing deep: on a grid it is the
    /// outermost row.
    /// </summary>
    private const double RadiiToCentre = 1.3;

    /// <summary>The sphere is embedded in the first three axes. A depth is the fourth.</summary>
    private const int SphereAxes = 3;

    private const int SitesPerTask = 256;

    private readonly PointTree tree;
    private readonly bool isSphere;
    private readonly NearestSearch search;
    private readonly double[] place;
    private readonly double[] inward;
    private readonly double[] centre;

    private OpenEdge(PointTree tree, Geometry geometry)
    {
        this.tree = tree;
        isSphere = geometry.IsSphere;
        search = new NearestSearch(tree, Neighbours);
        place = new double[tree.Dimensions];
        inward = new double[tree.Dimensions];
        centre = new double[tree.Dimensions];
    }

    /// <summary>For each point of a tree of <see cref="SliceSites"/>, whether it is at the edge.</summary>
    public static bool[] Of(PointTree tree, Geometry geometry, Workers workers)
    {
        bool[] isAtEdge = new bool[tree.Count];
        workers.ForRanges(tree.Count, SitesPerTask, (start, end) =>
        {
            var edge = new OpenEdge(tree, geometry);
            for (int site = start; site < end; site++)
                isAtEdge[site] = edge.Has(site);
        });
        return isAtEdge;
    }

    private static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int axis = 0; axis < first.Length; axis++)
            sum += first[axis] * second[axis];
        return sum;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private bool Has(int site)
    {
        Nearest nearest = search.Around(site);
        Lopsidedness.Of(tree, site, nearest, inward);
        for (int axis = 0; axis < place.Length; axis++)
            place[axis] = tree.Coordinates[axis][site];
        if (isSphere)
            KeepTangentPart();
        double lopsidedness = Math.Sqrt(Dot(inward, inward));
        if (lopsidedness <= LeastLopsidedness)
            return false;

        double squaredRadius = nearest.SquaredDistances[^1];
        double stride = RadiiToCentre * Math.Sqrt(squaredRadius) / lopsidedness;
        for (int axis = 0; axis < centre.Length; axis++)
        {
            double period = double.IsFinite(tree.Periods[axis]) ? tree.Periods[axis] : 0;
            centre[axis] = Geometry.Wrap(place[axis] - (stride * inward[axis]), period);
        }

        if (isSphere)
            BringCentreToSurface();
        return IsBallEmpty(PointTree.Root, 0, tree.Count, squaredRadius);
    }

    /// <summary>On a sphere all neighbours lie below the horizon, which is no sign of an edge.</summary>
    private void KeepTangentPart()
    {
        double upward = Dot(inward.AsSpan(0, SphereAxes), place);
        for (int axis = 0; axis < SphereAxes; axis++)
            inward[axis] -= upward * place[axis];
    }

    private void BringCentreToSurface()
    {
        double length = Math.Sqrt(Dot(centre.AsSpan(0, SphereAxes), centre));
        for (int axis = 0; axis < SphereAxes; axis++)
            centre[axis] /= length;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private bool IsBallEmpty(int node, int start, int end, double squaredRadius)
    {
        if (tree.SquaredDistanceToBox(node, centre) >= squaredRadius)
            return true;
        if (end - start > PointTree.LeafSize)
        {
            int middle = PointTree.Middle(start, end);
            return IsBallEmpty(2 * node, start, middle, squaredRadius)
                && IsBallEmpty((2 * node) + 1, middle, end, squaredRadius);
        }

        for (int point = start; point < end; point++)
        {
            if (tree.SquaredDistanceTo(point, centre) < squaredRadius)
                return false;
        }

        return true;
    }
}
