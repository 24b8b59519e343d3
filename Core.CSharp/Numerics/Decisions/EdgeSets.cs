namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Finds sets that hug an open edge of the data. Such a set drifts out to where there are no other trajectories, so it
/// thins out and has nothing to mix with, and looks coherent whatever the flow does. A set along a wall does not thin.
/// </summary>
internal static class EdgeSets
{
    private const int SampledMembers = 256;
    private const int FewestMembers = 24;
    private const int Neighbours = 24;

    /// <summary>A position is at the edge if its neighbours are more lopsided than this.</summary>
    private const double Lopsided = 0.5;

    // In the end, at least this share of the set is at the edge, and so many times the share of all the data.
    private const double LeastShare = 0.2;
    private const double LeastExcess = 1.5;

    /// <summary>Its neighbours have moved away by this factor more than those of the set that thins least.</summary>
    private const double LeastThinning = 1.2;

    /// <summary>Compares the first snapshot with the last, so it judges only sets that are seen in both.</summary>
    public static int[] Among(CoherentSets sets, Evidence evidence, Execution execution)
    {
        // An absorbing boundary allows for the edge already, and under the user's own distance it is not known.
        bool applies = evidence.Operator is { Boundary: BoundaryRule.Reflecting, Distance: null };
        if (!applies || sets.Sizes.Count < 2 || evidence.Snapshots.Length < 2)
            return [];

        int[][] members = SetSample.Of(sets, SampledMembers);
        int[] times = [evidence.Snapshots[0], evidence.Snapshots[^1]];
        Trajectories data = evidence.Trajectories;
        Surroundings[][] seen = data.FromSlices(times, new Workers(execution), (_, time) => Look(data, time, members));
        Surroundings[] first = seen[0];
        Surroundings[] last = seen[1];
        double Growth(int set) => last[set].Reach / first[set].Reach;
        int[] judged = [.. Enumerable.Range(0, members.Length).Where(set => double.IsFinite(Growth(set)))];
        if (judged.Length == 0)
            return [];

        double atEdge = judged.Sum(set => sets.Sizes[set] * last[set].EdgeShare);
        double overallShare = atEdge / judged.Sum(set => sets.Sizes[set]);
        double leastShare = Math.Max(LeastShare, LeastExcess * overallShare);
        double leastGrowth = LeastThinning * Math.Max(1, judged.Min(Growth));
        return Array.FindAll(judged, set => last[set].EdgeShare >= leastShare && Growth(set) >= leastGrowth);
    }

    private static Surroundings[] Look(Trajectories data, int time, int[][] members)
    {
        using TimeSlice slice = data.Read(time);
        var tree = new PointTree(slice.Positions, data.Dimensions, data.Geometry);
        return Array.ConvertAll(members, sample => Around(sample, tree));
    }

    private static Surroundings Around(int[] members, PointTree tree)
    {
        int[] points = [.. members.Select(tree.PointOf).Where(point => point >= 0)];
        if (points.Length < FewestMembers)
            return new(double.NaN, double.NaN);

        var search = new NearestSearch(tree, Neighbours);
        double[] inward = new double[tree.Dimensions];
        List<double> reaches = [];
        double atEdge = 0;
        foreach (int point in points)
        {
            Nearest nearest = search.Around(point);
            reaches.Add(Math.Sqrt(nearest.SquaredDistances[^1]));
            if (Lopsidedness.Of(tree, point, nearest, inward) > Lopsided)
                atEdge++;
        }

        return new(atEdge / points.Length, Quantile.Median(reaches));
    }

    /// <summary>A set in one slice. Both numbers are NaN if too few members are seen.</summary>
    /// <param name="EdgeShare">The share of its members that are at the edge of the data.</param>
    /// <param name="Reach">The median distance within which a member has its neighbours.</param>
    private readonly record struct Surroundings(double EdgeShare, double Reach);
}
