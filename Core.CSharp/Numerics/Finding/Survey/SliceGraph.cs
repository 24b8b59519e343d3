namespace SpaceTimeDsl.Numerics;

/// <summary>A weighted link to a trajectory.</summary>
internal readonly record struct Link(int To, float Weight);

/// <summary>
/// One slice's kernel with bandwidths from nearest neighbours: K(i,j) = 1 − d²/(hᵢhⱼ) where that is positive and
/// i ≠ j, with h the distance to the kth nearest. It falls to zero at its cutoff, so ties on a grid decide nothing.
/// </summary>
internal sealed class SliceGraph
{
    /// <summary>A lighter link is a pair on the cutoff, and owes its weight to rounding.</summary>
    private const double Negligible = 1e-6;

    private readonly int[] starts;
    private readonly Link[] links;

    private SliceGraph(int[] starts, Link[] links)
    {
        this.starts = starts;
        this.links = links;
    }

    public ReadOnlySpan<Link> this[int trajectory]
    {
        [MethodImpl(Simd.Inline)]
        get => links.AsSpan(starts[trajectory]..starts[trajectory + 1]);
    }

    /// <param name="table">At least k neighbours of each point.</param>
    /// <param name="k">The neighbour that sets the bandwidth.</param>
    /// <param name="trajectories">Their number, missing ones included.</param>
    [MethodImpl(Simd.FullyOptimised)]
    public static SliceGraph Of(NearestTable table, int k, int trajectories)
    {
        PointTree tree = table.Tree;
        double[] bandwidths = new double[tree.Count];
        for (int point = 0; point < tree.Count; point++)
            bandwidths[point] = Math.Sqrt(table[point].SquaredDistances[k - 1]);

        // A counting sort: each row's end, and then its links from the back.
        int[] starts = new int[trajectories + 1];
        for (int point = 0; point < tree.Count; point++)
        {
            Nearest nearest = table[point];
            for (int i = 0; i < k; i++)
            {
                if (WeightListedBy(point, nearest, i, bandwidths) < Negligible)
                    continue;
                starts[tree.TrajectoryOf(point)]++;
                starts[tree.TrajectoryOf(nearest.Points[i])]++;
            }
        }

        for (int row = 1; row <= trajectories; row++)
            starts[row] = checked(starts[row] + starts[row - 1]);
        Link[] links = GC.AllocateUninitializedArray<Link>(starts[^1]);
        for (int point = 0; point < tree.Count; point++)
        {
            Nearest nearest = table[point];
            for (int i = 0; i < k; i++)
            {
                double weight = WeightListedBy(point, nearest, i, bandwidths);
                if (weight < Negligible)
                    continue;
                int own = tree.TrajectoryOf(point);
                int other = tree.TrajectoryOf(nearest.Points[i]);
                links[--starts[own]] = new(other, (float)weight);
                links[--starts[other]] = new(own, (float)weight);
            }
        }

        return new(starts, links);
    }

    [MethodImpl(Simd.FullyOptimised)]
    public double Degree(int trajectory)
    {
        double sum = 0;
        foreach (Link link in this[trajectory])
            sum += link.Weight;
        return sum;
    }

    /// <summary>
    /// Since d² &lt; hᵢhⱼ implies d &lt; max(hᵢ, hⱼ), every linked pair is listed by its point with the larger
    /// bandwidth. It counts there, and is zero in the other list.
    /// </summary>
    [MethodImpl(Simd.Inline)]
    private static double WeightListedBy(int point, Nearest nearest, int place, double[] bandwidths)
    {
        int other = nearest.Points[place];
        double own = bandwidths[point];
        double theirs = bandwidths[other];
        bool isListedHere = own > theirs || (own == theirs && point < other);
        return isListedHere && theirs > 0 ? 1 - (nearest.SquaredDistances[place] / (own * theirs)) : 0;
    }
}
