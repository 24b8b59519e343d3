using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>Lloyd's iteration from greedy k-means++ starts (Arthur and Vassilvitskii, 2007). An instance runs one start at a time.</summary>
/// <param name="points">Coordinate × point, each coordinate padded to whole vectors.</param>
/// <param name="share">The points that this process holds.</param>
/// <param name="clusters">The number of clusters.</param>
/// <param name="cancellation">Checked at every pass over the points.</param>
internal sealed class KMeans(double[][] points, RowShare share, int clusters, CancellationToken cancellation)
{
    private const int MostIterations = 300;

    private readonly Team team = share.Team;
    private readonly int count = share.Count;
    private readonly Dense centres = new(clusters, points.Length);

    /// <summary>As wide as a coordinate, so that labels and distances share vector lanes.</summary>
    private readonly long[] labels = new long[Simd.RoundUp(share.Count)];

    /// <summary>Each point's squared distance from its nearest centre.</summary>
    private readonly double[] distances = new double[Simd.RoundUp(share.Count)];

    /// <summary>Per cluster, the sums of the coordinates of its points in this process, and then their number.</summary>
    private Dense sums = null!;

    /// <summary>The labels of the start with the least sum of squared distances. No cluster is empty.</summary>
    public static int[] Best(
        double[][] points,
        RowShare share,
        int clusters,
        ClusterOptions options,
        Execution execution
    )
    {
        // Ranks must sum in the same order, so in a team the starts take turns.
        var instances = new KMeans?[Math.Min(share.Team.IsAlone ? execution.Threads : 1, options.Restarts)];
        (double Inertia, int Start, int[] Labels) best = (double.PositiveInfinity, 0, []);
        new Workers(instances.Length, execution.Cancellation).For(options.Restarts, (worker, start) =>
        {
            KMeans instance = instances[worker] ??= new KMeans(points, share, clusters, execution.Cancellation);
            double inertia = instance.Run(new SeededRandom(options.Seed, start));
            lock (instances)
            {
                if (inertia < best.Inertia || (inertia == best.Inertia && start < best.Start))
                    best = (inertia, start, Array.ConvertAll(instance.labels, label => (int)label));
            }
        });
        return best.Labels;
    }

    /// <summary>Per point, 1 − a/b, with a its distance from its own cluster's centre and b that from the nearest other.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static double[] Margins(double[][] points, int[] labels, RowShare share, int clusters)
    {
        int count = share.Count;
        var means = new KMeans(points, share, clusters, CancellationToken.None);
        means.Reset();
        for (int point = 0; point < count; point++)
            means.Move(point, labels[point]);
        means.MoveCentres();
        double[] margins = new double[Simd.RoundUp(count)];
        for (int first = 0; first < count; first += Simd.Width)
        {
            Lanes own = Lanes.Zero,
                other = Vector512.Create(double.PositiveInfinity);
            for (int cluster = 0; cluster < clusters; cluster++)
            {
                Lanes squared = means.SquaredDistances(first, means.centres[cluster]),
                    isOwn = Vector512
                        .Equals(Vector512.LoadUnsafe(ref means.labels[first]), Vector512.Create((long)cluster))
                        .AsDouble();
                (own, other) = (
                    Vector512.ConditionalSelect(isOwn, squared, own),
                    Vector512.ConditionalSelect(isOwn, other, Vector512.MinNative(other, squared))
                );
            }

            Vector512.MaxNumber(Lanes.Zero, Lanes.One - Vector512.Sqrt(own / other)).StoreUnsafe(ref margins[first]);
        }

        return margins;
    }

    private void Reset()
    {
        sums = new Dense(clusters, points.Length + 1);
        Array.Fill(labels, -1);
    }

    /// <summary>Moves each centre to the mean of its points, having first given every empty cluster one.</summary>
    private void MoveCentres()
    {
        int width = points.Length + 1;
        double[] totals = new double[clusters * width];
        double SizeOf(long cluster) => totals[(cluster * width) + points.Length];
        for (int cluster = 0; cluster < clusters; cluster++)
            sums[cluster].CopyTo(totals.AsSpan(cluster * width));
        team.Sum(totals);
        for (int cluster = 0; cluster < clusters; cluster++)
        {
            if (SizeOf(cluster) == 0)
            {
                TakeWorstServed(cluster, SizeOf);
                MoveCentres();
                return;
            }

            totals.AsSpan(cluster * width, points.Length).CopyTo(centres[cluster]);
            Dense.Scale(centres[cluster], 1 / SizeOf(cluster));
        }
    }

    private double Run(SeededRandom random)
    {
        ChooseCentres(ref random);
        Reset();
        for (int iteration = 0; iteration <= MostIterations && team.Sum(Assign()) > 0; iteration++)
            MoveCentres();
        return team.Sum(distances.Sum());
    }

    /// <summary>Draws each centre in proportion to squared distance, keeping the best of a few candidates.</summary>
    private void ChooseCentres(ref SeededRandom random)
    {
        Array.Fill(distances, double.PositiveInfinity, 0, count);
        double[] masses = team.Each(TryCentre(PlaceOf(random.Next(share.Total) - share.First), keep: 0));
        for (int cluster = 1; cluster < clusters; cluster++)
        {
            if (!(masses.Sum() > 0))
            {
                throw new InputException(
                    Invariant(
                        $"{clusters} sets were asked for, but the trajectories take only {cluster} distinct places in the embedding. Ask for fewer sets."
                    )
                );
            }

            (double Total, double[] Place) best = (double.PositiveInfinity, []);
            for (int trial = 0; trial < 2 + (int)Math.Log(clusters); trial++)
            {
                double[] candidate = PlaceOf(Draw(masses, masses.Sum() * random.NextDouble()));
                double after = team.Sum(TryCentre(candidate, keep: null));
                best = after < best.Total ? (after, candidate) : best;
            }

            masses = team.Each(TryCentre(best.Place, keep: cluster));
        }
    }

    /// <summary>The coordinates of a point, which only one rank names by an index within its own.</summary>
    private double[] PlaceOf(int point)
    {
        double[] place = Array.ConvertAll(points, axis => point >= 0 && point < count ? axis[point] : 0);
        team.Sum(place);
        return place;
    }

    /// <summary>The point at which the distances add up to a mass, given each rank's total; −1 if it is another rank's.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private int Draw(double[] masses, double mass)
    {
        int rank = 0,
            point = 0;
        for (int last = Array.FindLastIndex(masses, each => each > 0); rank < last && mass >= masses[rank]; rank++)
            mass -= masses[rank];
        while (rank == team.Rank && point < count - 1 && (mass -= distances[point]) >= 0)
            point++;
        return rank == team.Rank ? point : -1;
    }

    /// <summary>The sum of squared distances in this process with one more centre, which may be kept as that of a cluster.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private double TryCentre(double[] place, int? keep)
    {
        cancellation.ThrowIfCancellationRequested();
        if (keep is int cluster)
            place.CopyTo(centres[cluster]);
        Lanes total = Lanes.Zero;
        for (int first = 0; first < count; first += Simd.Width)
        {
            Lanes nearest = Vector512.MinNative(
                Vector512.LoadUnsafe(ref distances[first]),
                SquaredDistances(first, place)
            );
            total += nearest;
            if (keep.HasValue)
                nearest.StoreUnsafe(ref distances[first]);
        }

        return Vector512.Sum(total);
    }

    /// <summary>Gives each point to its nearest centre, and returns how many moved. Sums are updated only for those.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private int Assign()
    {
        cancellation.ThrowIfCancellationRequested();
        int moved = 0;
        for (int first = 0; first < count; first += Simd.Width)
        {
            Lanes least = Vector512.Create(double.PositiveInfinity),
                present = Simd.FirstLanes(count - first);
            Vector512<long> nearest = Vector512<long>.Zero;
            for (int cluster = 0; cluster < clusters; cluster++)
            {
                Lanes squared = SquaredDistances(first, centres[cluster]);
                nearest = Vector512.ConditionalSelect(
                    Vector512.LessThan(squared, least).AsInt64(),
                    Vector512.Create((long)cluster),
                    nearest
                );
                least = Vector512.MinNative(least, squared);
            }

            (least & present).StoreUnsafe(ref distances[first]);
            ulong changed = Vector512
                .AndNot(present.AsInt64(), Vector512.Equals(nearest, Vector512.LoadUnsafe(ref labels[first])))
                .ExtractMostSignificantBits();
            for (; changed != 0; changed &= changed - 1, moved++)
            {
                Move(
                    first + BitOperations.TrailingZeroCount(changed),
                    (int)nearest[BitOperations.TrailingZeroCount(changed)]
                );
            }
        }

        return moved;
    }

    [MethodImpl(Simd.Inline)]
    private Lanes SquaredDistances(int first, ReadOnlySpan<double> centre)
    {
        Lanes sum = Lanes.Zero;
        for (int axis = 0; axis < centre.Length; axis++)
        {
            Lanes difference = Vector512.LoadUnsafe(ref points[axis][first]) - Vector512.Create(centre[axis]);
            sum = Vector512.MultiplyAddEstimate(difference, difference, sum);
        }

        return sum;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void Move(int point, int cluster)
    {
        int old = (int)labels[point];
        labels[point] = cluster;
        sums[cluster, points.Length]++;
        for (int axis = 0; axis < points.Length; axis++)
            sums[cluster, axis] += points[axis][point];
        if (old < 0)
            return;
        sums[old, points.Length]--;
        for (int axis = 0; axis < points.Length; axis++)
            sums[old, axis] -= points[axis][point];
    }

    /// <summary>An empty cluster takes the point that is worst served, among those that are not alone.</summary>
    private void TakeWorstServed(int cluster, Func<long, double> sizeOf)
    {
        int farthest = -1;
        for (int point = 0; point < count; point++)
        {
            farthest =
                sizeOf(labels[point]) > 1 && (farthest < 0 || distances[point] > distances[farthest])
                    ? point
                    : farthest;
        }

        if (!team.Leads(farthest < 0 ? -1 : distances[farthest]))
            return;
        Move(farthest, cluster);
        distances[farthest] = 0;
    }
}
