namespace SpaceTimeDsl.Numerics;

/// <summary>A trajectory's place, and the spacing of the trajectories there.</summary>
internal readonly record struct Site(PlanePoint Place, double Spacing);

/// <summary>The positions that decide what a set covers: its members, and the others that lie next to them.</summary>
/// <param name="Members">Without those that are on their own.</param>
/// <param name="Rivals">Each with the widest spacing of a member beside it.</param>
/// <param name="WideSpacing">That of the set's sparse parts.</param>
internal sealed record Sites(Site[] Members, Site[] Rivals, double WideSpacing)
{
    /// <summary>A member with fewer members among its neighbours is on its own.</summary>
    private const int FewestFellows = 2;

    /// <summary>So is one whose spacing is this many times the <see cref="WideSpacing"/> of all.</summary>
    private const double StraySpacing = 3;

    private const double WideQuantile = 0.85;

    /// <summary>Of members that have no rivals.</summary>
    public static Sites Alone(Crowd members) => Among(members, [.. Enumerable.Range(0, members.Count)], _ => true);

    /// <param name="everyone">The members and the others.</param>
    /// <param name="members">The set's trajectories, of which some may be missing.</param>
    /// <param name="isMember">Says whether a trajectory is one of them.</param>
    [MethodImpl(Simd.FullyOptimised)]
    public static Sites Among(Crowd everyone, int[] members, Predicate<int> isMember)
    {
        PointTree tree = everyone.Tree;
        int[] points = [.. members.Select(tree.PointOf).Where(point => point >= 0)];
        Array.Sort(points);
        var search = new NearestSearch(tree, Crowd.Neighbours);
        List<Site> own = new(points.Length);
        Dictionary<int, Site> rivals = [];
        foreach (int point in points)
        {
            Nearest nearest = search.Around(point);
            double spacing = Crowd.Spacing(nearest);
            int fellows = nearest.Count;
            foreach (int neighbour in nearest.Points)
            {
                int other = tree.TrajectoryOf(neighbour);
                if (isMember(other))
                    continue;
                fellows--;
                double widest = Math.Max(spacing, rivals.GetValueOrDefault(other).Spacing);
                rivals[other] = new(everyone[other], widest);
            }

            if (fellows >= FewestFellows)
                own.Add(new(everyone[tree.TrajectoryOf(point)], spacing));
        }

        double wide = Quantile.Of(own.Select(site => site.Spacing), WideQuantile);
        own.RemoveAll(site => site.Spacing > StraySpacing * wide);
        return new([.. own], [.. rivals.Values], wide);
    }
}
