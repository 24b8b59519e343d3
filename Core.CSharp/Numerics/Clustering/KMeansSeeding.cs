namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Greedy k-means++ (Arthur and Vassilvitskii, 2007). With D(x) the distance of x from the nearest centre so far, a few
/// candidates are drawn in proportion to D², and the one that leaves the least Σ D² becomes the next centre.
/// </summary>
internal static class KMeansSeeding
{
    /// <summary>The starting centres, as cluster × coordinate.</summary>
    /// <param name="points">The points.</param>
    /// <param name="clusters">The number of centres.</param>
    /// <param name="random">The source of the draws.</param>
    /// <param name="distances">Room for D², whose padding is zero.</param>
    /// <param name="cancellation">Checked at every pass over the points.</param>
    public static Dense Choose(
        PointSet points,
        int clusters,
        SeededRandom random,
        double[] distances,
        CancellationToken cancellation
    )
    {
        VectorSpace space = points.Space;
        var centres = new Dense(clusters, points.Dimensions);
        Array.Fill(distances, double.PositiveInfinity, 0, points.HeldCount);

        WeightedDraw AddCentre(int cluster, double[] centre)
        {
            cancellation.ThrowIfCancellationRequested();
            centre.CopyTo(centres[cluster]);
            return space.DrawBy(distances, SumWithCentre(points, centre, distances, isKept: true));
        }

        double[] firstCentre = points.PointAt(space.Locate(random.Next(space.Length)));
        WeightedDraw draw = AddCentre(0, firstCentre);
        int candidates = 2 + (int)Math.Log(clusters);
        for (int cluster = 1; cluster < clusters; cluster++)
        {
            if (!(draw.TotalWeight > 0))
                throw TooFewPlaces(clusters, cluster);

            double[] best = [];
            double leastSum = double.PositiveInfinity;
            for (int trial = 0; trial < candidates; trial++)
            {
                cancellation.ThrowIfCancellationRequested();
                double[] candidate = points.PointAt(draw.At(random.NextDouble()));
                double sum = space.Sum(SumWithCentre(points, candidate, distances, isKept: false));
                if (sum < leastSum)
                {
                    best = candidate;
                    leastSum = sum;
                }
            }

            draw = AddCentre(cluster, best);
        }

        return centres;
    }

    /// <summary>Σ min(D², ‖x − centre‖²) over the held points. If the centre is kept, the terms become D².</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static double SumWithCentre(PointSet points, double[] centre, double[] distances, bool isKept)
    {
        int count = points.HeldCount;
        Lanes total = Lanes.Zero;
        for (int first = 0; first < count; first += Simd.Width)
        {
            Lanes before = Vector512.LoadUnsafe(ref distances[first]);
            Lanes after = Vector512.MinNative(before, points.SquaredDistances(first, centre));
            total += after;
            if (isKept)
                after.StoreUnsafe(ref distances[first]);
        }

        return Vector512.Sum(total);
    }

    private static InputException TooFewPlaces(int clusters, int places) =>
        new(
            Invariant($"{clusters} sets were asked for, but the trajectories take only {places} distinct places ")
                + "in the embedding. Ask for fewer sets."
        );
}
