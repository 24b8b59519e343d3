namespace SpaceTimeDsl.Numerics;

/// <summary>The share of a set's members that are at the edge of the data.</summary>
/// <param name="Mean">Over all their positions.</param>
/// <param name="Least">In the slices where it is lowest.</param>
internal readonly record struct Exposure(double Mean, double Least);

/// <summary>
/// When each trajectory is at the edge of the data: its neighbours lie to one side, or are much further away than they
/// usually are for it. Some jumps from there would have left the data, and are absorbed. Without that, water that
/// drifts away from all the rest would have nowhere to escape to, and would look perfectly coherent.
/// </summary>
internal sealed class EdgeExposure(int count, int slices)
{
    /// <summary>Among 24 neighbours at random in the plane, one point in 400 is so lopsided by chance.</summary>
    private const double Lopsided = 0.5;

    /// <summary>A bandwidth of this many times the trajectory's lower quartile means that it has strayed.</summary>
    private const double Strayed = 2;

    /// <summary>With this share, a disc with nothing around it loses about as much as one inside the data.</summary>
    private const double AbsorbedShare = 0.25;

    /// <summary>The quantile that stands for the least, so that one lucky slice does not.</summary>
    private const double LowestSlices = 0.05;

    /// <summary>Slice × trajectory; null for a trajectory that is missing.</summary>
    private readonly Sighting?[][] sightings = new Sighting?[slices][];

    /// <summary>Per trajectory, a bit for each slice in which it is at the edge.</summary>
    private readonly uint[] exposedSlices = new uint[count];

    /// <summary>Per trajectory, the share of all its jumps that are absorbed.</summary>
    private readonly double[] absorbed = new double[count];

    private readonly double[] medianBandwidths = new double[count];

    /// <summary>The median over time of the distance to a trajectory's kth neighbour.</summary>
    public double UsualBandwidth(int trajectory) => medianBandwidths[trajectory];

    [MethodImpl(Simd.FullyOptimised)]
    public Exposure Of(ReadOnlySpan<int> members, Paths paths)
    {
        double[] exposed = new double[slices];
        double[] seen = new double[slices];
        foreach (int member in members)
        {
            for (int slice = 0; slice < slices; slice++)
            {
                exposed[slice] += (exposedSlices[member] >> slice) & 1;
                seen[slice] += paths.IsSeen(member, slice) ? 1 : 0;
            }
        }

        IEnumerable<double> shares = exposed.Zip(seen, (part, whole) => part / whole);
        return new(exposed.Sum() / seen.Sum(), Quantile.Of(shares, LowestSlices));
    }

    /// <summary>The probability that a jump from inside a set is absorbed.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public double Absorption(ReadOnlySpan<int> members, DiffusionGraph graph)
    {
        double sum = 0;
        foreach (int member in members)
            sum += absorbed[member] * graph.Degrees[member];
        return sum / graph.Volume(members);
    }

    /// <summary>Different slices may be recorded at the same time.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public void Record(int slice, NearestTable table)
    {
        PointTree tree = table.Tree;
        double[] inward = new double[tree.Dimensions];
        sightings[slice] = new Sighting?[count];
        for (int point = 0; point < tree.Count; point++)
        {
            Nearest nearest = table[point];
            double bandwidth = Math.Sqrt(nearest.SquaredDistances[Survey.FineNeighbours - 1]);
            bool isLopsided = Lopsidedness.Of(tree, point, nearest, inward) > Lopsided;
            sightings[slice][tree.TrajectoryOf(point)] = new(bandwidth, isLopsided);
        }
    }

    /// <summary>Follows the last <see cref="Record"/>.</summary>
    public void Finish(Workers workers)
    {
        const int TrajectoriesPerTask = 1024;
        workers.ForRanges(count, TrajectoriesPerTask, (start, end) =>
        {
            double[] bandwidths = new double[slices];
            for (int trajectory = start; trajectory < end; trajectory++)
                Judge(trajectory, bandwidths);
        });
        Array.Clear(sightings);
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void Judge(int trajectory, double[] bandwidths)
    {
        int seen = 0;
        foreach (Sighting?[] slice in sightings)
        {
            if (slice[trajectory] is Sighting sighting)
                bandwidths[seen++] = sighting.Bandwidth;
        }

        if (seen == 0)
            return;
        Array.Sort(bandwidths, 0, seen);
        double usual = bandwidths[seen / 4];
        medianBandwidths[trajectory] = bandwidths[seen / 2];
        for (int slice = 0; slice < slices; slice++)
        {
            if (sightings[slice][trajectory] is not Sighting sighting)
                continue;
            if (sighting.IsLopsided || sighting.Bandwidth > Strayed * usual)
                exposedSlices[trajectory] |= 1u << slice;
        }

        absorbed[trajectory] = AbsorbedShare * uint.PopCount(exposedSlices[trajectory]) / seen;
    }

    private readonly record struct Sighting(double Bandwidth, bool IsLopsided);
}
