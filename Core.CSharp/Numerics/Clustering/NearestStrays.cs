namespace SpaceTimeDsl.Numerics;

/// <summary>The leakage of sets with no limit on how far a nearest neighbour is, for data of uneven density.</summary>
internal static class NearestStrays
{
    /// <summary>Per set and slice, as in <see cref="SetQuality"/>: the share whose nearest is not a member.</summary>
    public static IReadOnlyList<IReadOnlyList<double>> Leakage(
        CoherentSets sets,
        ISliceSource source,
        Execution execution
    )
    {
        double[][] shares = [.. sets.Sizes.Select(_ => new double[source.TimeCount])];
        new Workers(execution).For(source.TimeCount, (_, time) =>
        {
            using TimeSlice slice = source.Read(time);
            var tree = new PointTree(slice.Positions, source.Dimensions, source.Geometry);
            var search = new NearestSearch(tree, 1);
            int[] counted = new int[shares.Length];
            int[] strayed = new int[shares.Length];
            for (int point = 0; point < tree.Count; point++)
            {
                int set = sets.Labels[tree.TrajectoryOf(point)];
                Nearest nearest = search.Around(point);
                if (set < 0 || nearest.Count == 0)
                    continue;
                counted[set]++;
                if (sets.Labels[tree.TrajectoryOf(nearest.Points[0])] != set)
                    strayed[set]++;
            }

            for (int set = 0; set < shares.Length; set++)
                shares[set][time] = (double)strayed[set] / counted[set];
        });
        return shares;
    }
}
