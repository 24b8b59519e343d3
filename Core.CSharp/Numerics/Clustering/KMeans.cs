namespace SpaceTimeDsl.Numerics;

/// <summary>The outcome of one start of k-means.</summary>
/// <param name="Labels">Each point's cluster. No cluster is empty.</param>
/// <param name="Inertia">The sum of the points' squared distances from their centres.</param>
/// <param name="Convergence">How Lloyd's iteration ended.</param>
internal sealed record KMeansResult(int[] Labels, double Inertia, Convergence Convergence);

/// <summary>Lloyd's iteration from several seeded starts: step 3 of the paper's spectral clustering (§3.3).</summary>
internal static class KMeans
{
    private const int MostIterations = 300;

    /// <summary>The start that ends with the least inertia; of equal ones, the first.</summary>
    public static KMeansResult Best(PointSet points, int clusters, ClusterOptions options, Execution execution)
    {
        Workers workers = points.Space.ForIndependentTasks(new Workers(execution));
        var partitions = new Partition?[Math.Min(workers.Count, options.Restarts)];
        var best = new KMeansResult([], double.PositiveInfinity, default);
        int bestStart = 0;
        Lock gate = new();
        workers.For(options.Restarts, (worker, start) =>
        {
            // A worker uses the same arrays for all its starts.
            Partition partition = partitions[worker] ?? new Partition(points, clusters);
            partitions[worker] = partition;

            var random = new SeededRandom(options.Seed, start);
            Dense centres = KMeansSeeding.Choose(points, clusters, random, partition.Distances, execution.Cancellation);
            Convergence convergence = Lloyd(partition, centres, execution.Cancellation);
            double inertia = partition.Inertia();
            lock (gate)
            {
                if (inertia < best.Inertia || (inertia == best.Inertia && start < bestStart))
                {
                    best = new(partition.CopyLabels(), inertia, convergence);
                    bestStart = start;
                }
            }
        });
        return best;
    }

    /// <summary>Per point, 1 − a/b, with a its distance from its own centre and b that from the next.</summary>
    public static double[] Margins(PointSet points, int[] labels, int clusters)
    {
        var partition = new Partition(points, clusters);
        partition.Assign(labels);
        return partition.Margins(partition.Means());
    }

    /// <summary>Gives each point to its nearest centre and moves each centre to its points' mean, in turn.</summary>
    private static Convergence Lloyd(Partition partition, Dense centres, CancellationToken cancellation)
    {
        partition.Clear();
        for (int iteration = 0; iteration <= MostIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            long moved = partition.AssignToNearest(centres);
            if (moved == 0)
                return new(iteration, IsSettled: true);
            centres = partition.Means();
        }

        return new(MostIterations + 1, IsSettled: false);
    }
}
