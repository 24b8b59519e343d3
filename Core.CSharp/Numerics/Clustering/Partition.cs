using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Points divided into clusters, with the two steps of Lloyd's iteration. Each cluster's sums are updated as points
/// move, so a late iteration, in which few do, is a single pass. Centres are given as cluster × coordinate.
/// </summary>
internal sealed class Partition(PointSet points, int clusters)
{
    private const long Unassigned = -1;

    /// <summary>As wide as a coordinate, so that labels and distances share vector lanes.</summary>
    private readonly long[] labels = new long[points.PaddedCount];

    /// <summary>Per cluster, a row with the sums of its held points' coordinates, and then their number.</summary>
    private readonly Dense sums = new(clusters, points.Dimensions + 1);

    /// <summary>Each point's squared distance from the centre that it was last given to. The padding is zero.</summary>
    public double[] Distances { get; } = new double[points.PaddedCount];

    private int SizeColumn => points.Dimensions;

    /// <summary>Takes every point out of its cluster.</summary>
    public void Clear()
    {
        sums.Entries.Clear();
        Array.Fill(labels, Unassigned);
    }

    /// <summary>Starts again from given clusters.</summary>
    public void Assign(int[] newLabels)
    {
        Clear();
        for (int point = 0; point < newLabels.Length; point++)
            Move(point, newLabels[point]);
    }

    /// <summary>label(x) = argmin ‖x − centre‖², the first of equals. Returns how many points moved.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public long AssignToNearest(Dense centres)
    {
        int count = points.HeldCount;
        int moved = 0;
        for (int first = 0; first < count; first += Simd.Width)
        {
            Lanes least = Vector512.Create(double.PositiveInfinity);
            Vector512<long> nearest = Vector512<long>.Zero;
            for (int cluster = 0; cluster < clusters; cluster++)
            {
                Lanes squared = points.SquaredDistances(first, centres[cluster]);
                Vector512<long> isNearer = Vector512.LessThan(squared, least).AsInt64();
                nearest = Vector512.ConditionalSelect(isNearer, Vector512.Create((long)cluster), nearest);
                least = Vector512.MinNative(least, squared);
            }

            Lanes isPoint = Simd.FirstLanes(count - first);
            (least & isPoint).StoreUnsafe(ref Distances[first]);
            Vector512<long> stays = Vector512.Equals(nearest, Vector512.LoadUnsafe(ref labels[first]));
            ulong movingLanes = Vector512.AndNot(isPoint.AsInt64(), stays).ExtractMostSignificantBits();
            while (movingLanes != 0)
            {
                int lane = BitOperations.TrailingZeroCount(movingLanes);
                Move(first + lane, (int)nearest[lane]);
                moved++;

                // Clears the lowest bit.
                movingLanes &= movingLanes - 1;
            }
        }

        return (long)points.Space.Sum(moved);
    }

    /// <summary>The mean of each cluster's points, once every empty cluster has been given one.</summary>
    public Dense Means()
    {
        Dense totals = Totals();
        for (int cluster = 0; cluster < clusters; cluster++)
        {
            if (totals[cluster, SizeColumn] != 0)
                continue;
            TakeWorstServed(cluster, totals);
            totals = Totals();
        }

        Dense means = totals.Resized(clusters, points.Dimensions);
        for (int cluster = 0; cluster < clusters; cluster++)
            VectorMath.Scale(means[cluster], 1 / totals[cluster, SizeColumn]);
        return means;
    }

    /// <summary>The sum of <see cref="Distances"/> over all points.</summary>
    public double Inertia() => points.Space.Sum(Distances.Sum());

    public int[] CopyLabels()
    {
        int[] copy = new int[points.HeldCount];
        for (int point = 0; point < copy.Length; point++)
            copy[point] = (int)labels[point];
        return copy;
    }

    /// <summary>Per point, max(0, 1 − a/b), with a and b its distances from its own centre and the next.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public double[] Margins(Dense centres)
    {
        double[] margins = new double[points.PaddedCount];
        for (int first = 0; first < margins.Length; first += Simd.Width)
        {
            Vector512<long> ownClusters = Vector512.LoadUnsafe(ref labels[first]);
            Lanes own = Lanes.Zero;
            Lanes next = Vector512.Create(double.PositiveInfinity);
            for (int cluster = 0; cluster < clusters; cluster++)
            {
                Lanes squared = points.SquaredDistances(first, centres[cluster]);
                Lanes isOwn = Vector512.Equals(ownClusters, Vector512.Create((long)cluster)).AsDouble();
                own = Vector512.ConditionalSelect(isOwn, squared, own);
                next = Vector512.ConditionalSelect(isOwn, next, Vector512.MinNative(next, squared));
            }

            // Where both distances are zero, MaxNumber takes 0 over the NaN.
            Lanes margin = Vector512.MaxNumber(Lanes.Zero, Lanes.One - Vector512.Sqrt(own / next));
            margin.StoreUnsafe(ref margins[first]);
        }

        return margins;
    }

    /// <summary>The sums over all points.</summary>
    private Dense Totals()
    {
        Dense totals = sums.Resized(sums.Rows, sums.Columns);
        points.Space.Sum(totals.Entries);
        return totals;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void Move(int point, int cluster)
    {
        double[][] coordinates = points.Coordinates;
        int old = (int)labels[point];
        labels[point] = cluster;
        sums[cluster, SizeColumn]++;
        for (int axis = 0; axis < coordinates.Length; axis++)
            sums[cluster, axis] += coordinates[axis][point];
        if (old == Unassigned)
            return;
        sums[old, SizeColumn]--;
        for (int axis = 0; axis < coordinates.Length; axis++)
            sums[old, axis] -= coordinates[axis][point];
    }

    /// <summary>An empty cluster takes the point that is farthest from its centre, of those not alone.</summary>
    private void TakeWorstServed(int cluster, Dense totals)
    {
        bool HasCompany(int point) => totals[(int)labels[point], SizeColumn] > 1;
        if (points.Space.LocateLargest(Distances, HasCompany).HeldIndex is int farthest)
        {
            Move(farthest, cluster);
            Distances[farthest] = 0;
        }
    }
}
