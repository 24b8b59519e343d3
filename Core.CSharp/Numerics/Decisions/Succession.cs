namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Two sets that differ only in when their members appear: the later one starts where the earlier one has been. What
/// keeps them apart is the schedule of releases, and need be nothing in the flow.
/// </summary>
internal sealed record Succession(int Earlier, int Later)
{
    private const int SampledMembers = 48;

    /// <summary>With fewer members, chance could put one set's releases before the other's.</summary>
    private const int FewestMembers = 8;

    /// <summary>The least share of pairs, one from each set, in which the earlier set's member appears first.</summary>
    private const double InOrder = 0.9;

    /// <summary>Later starts are at most this many times as far from earlier tracks as from each other.</summary>
    private const double SameGround = 2;

    /// <summary>The first such pair of sets, if there is one.</summary>
    public static Succession? Among(CoherentSets sets, Evidence evidence, double eps, Execution execution)
    {
        if (evidence.IsComplete || sets.Sizes.Count < 2)
            return null;

        Trajectories data = evidence.Trajectories;
        Track[][] tracks = Follow(SetSample.Of(sets, SampledMembers), evidence, execution);
        double[] periods = data.Geometry.PeriodsOrInfinity(data.Geometry.EmbeddedDimensions(data.Dimensions));
        double reach = evidence.Operator.Radius(eps);
        int[] judged = [.. Enumerable.Range(0, tracks.Length).Where(set => tracks[set].Length >= FewestMembers)];
        foreach (int earlier in judged)
        {
            foreach (int later in judged)
            {
                bool follows = ShareInOrder(tracks[earlier], tracks[later]) >= InOrder;
                if (follows && StartsOnGroundOf(tracks[earlier], tracks[later], periods, reach))
                    return new(earlier, later);
            }
        }

        return null;
    }

    /// <summary>Per set, the tracks of those of its sampled members that are in any snapshot.</summary>
    private static Track[][] Follow(int[][] members, Evidence evidence, Execution execution)
    {
        Trajectories data = evidence.Trajectories;
        int given = data.Dimensions;
        int[] all = [.. members.SelectMany(sample => sample)];
        double[][] snapshots = data.FromSlices(evidence.Snapshots, new Workers(execution), (_, time) =>
        {
            using TimeSlice slice = data.Read(time);
            double[] positions = new double[all.Length * given];
            for (int place = 0; place < all.Length; place++)
                slice.Positions.Slice(all[place] * given, given).CopyTo(positions.AsSpan(place * given));
            return positions;
        });

        Track TrackOf(int trajectory)
        {
            int start = Array.IndexOf(all, trajectory) * given;
            int release = Array.FindIndex(snapshots, positions => !double.IsNaN(positions[start]));
            return new(release, new(() => PlacesAt(start, snapshots, data)));
        }

        return Array.ConvertAll(members, sample => sample.Select(TrackOf).Where(track => track.Release >= 0).ToArray());
    }

    private static double[][] PlacesAt(int start, double[][] snapshots, Trajectories data)
    {
        List<double[]> places = [];
        foreach (double[] positions in snapshots.Where(positions => !double.IsNaN(positions[start])))
        {
            double[] place = new double[data.Geometry.EmbeddedDimensions(data.Dimensions)];
            data.Geometry.Embed(positions.AsSpan(start, data.Dimensions), data.Dimensions, place);
            places.Add(place);
        }

        return [.. places];
    }

    /// <summary>A tie counts half, so sets that appear together have ½.</summary>
    private static double ShareInOrder(Track[] earlier, Track[] later)
    {
        double inOrder = 0;
        foreach (Track first in earlier)
        {
            foreach (Track second in later)
                inOrder += (1 + Math.Sign(second.Release - first.Release)) / 2.0;
        }

        return inOrder / (earlier.Length * later.Length);
    }

    private static bool StartsOnGroundOf(Track[] earlier, Track[] later, double[] periods, double reach)
    {
        double[][] ground = [.. earlier.SelectMany(track => track.Places.Value)];
        double[][] starts = Array.ConvertAll(later, track => track.Places.Value[0]);
        double ToNearest(double[] start, double[][] places) =>
            places.Where(place => place != start).Min(place => Distance(start, place, periods));

        double toGround = Quantile.Median(starts.Select(start => ToNearest(start, ground)));
        double spacing = Quantile.Median(starts.Select(start => ToNearest(start, starts)));
        return toGround <= Math.Max(SameGround * spacing, reach);
    }

    private static double Distance(double[] from, double[] to, double[] periods)
    {
        double squared = 0;
        for (int axis = 0; axis < periods.Length; axis++)
        {
            double direct = Math.Abs(to[axis] - from[axis]);
            double shortest = Math.Min(direct, periods[axis] - direct);
            squared += shortest * shortest;
        }

        return Math.Sqrt(squared);
    }

    /// <param name="Release">The first snapshot that a trajectory is in.</param>
    /// <param name="Places">Where it is seen, in the space where distances are taken.</param>
    private sealed record Track(int Release, Lazy<double[][]> Places);
}
