namespace SpaceTimeDsl.Numerics;

/// <summary>
/// How sparse the data is around a position: ρ = h/h̄, where h is the distance to the kth nearest other site of its
/// slice, or to the farthest if there are fewer. A site that is alone in its slice has ρ = 1.
/// </summary>
/// <param name="Neighbours">k.</param>
/// <param name="TypicalDistance">h̄, the geometric mean of h over the sites of all slices.</param>
internal sealed record LocalScale(int Neighbours, double TypicalDistance)
{
    // Limits under which h has a logarithm, and the product of two ρ neither underflows nor overflows.
    private const double LeastDistance = 1e-150;
    private const double LeastScale = 1e-100;
    private const double LargestScale = 1e100;

    private const int SitesPerTask = 256;

    /// <summary>Finds h̄, which takes a pass over all slices. In a team, all ranks call this together.</summary>
    public static LocalScale Measure(ISliceSource source, int neighbours, Workers workers)
    {
        var plainDistances = new LocalScale(neighbours, TypicalDistance: 1);
        Workers perSlice = workers.SharedAmong(source.TimeCount);
        double[][] totals = source.FromSlices<double>([.. Enumerable.Range(0, source.TimeCount)], workers, (_, time) =>
        {
            using TimeSlice slice = source.Read(time);
            var sites = SliceSites.Of(source, slice);
            double[] distances = sites.Count > 1 ? plainDistances.Distances(sites, perSlice) : [];
            return [distances.Sum(Math.Log), distances.Length];
        });

        double logarithms = totals.Sum(total => total[0]);
        double count = totals.Sum(total => total[1]);
        return new(neighbours, count > 0 ? Math.Exp(logarithms / count) : 1);
    }

    /// <summary>ρ at every site.</summary>
    public double[] AtSites(SliceSites sites, Workers workers) => Array.ConvertAll(Distances(sites, workers), Scaled);

    /// <summary>ρ for some trajectories, and 1 for those that are missing.</summary>
    public double[] AtTrajectories(SliceSites sites, int[] trajectories, CancellationToken cancellation)
    {
        var search = new NearestSearch(sites.Tree, Neighbours);
        double[] scales = new double[trajectories.Length];
        for (int i = 0; i < scales.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            int site = sites.SiteOf(trajectories[i]);
            scales[i] = site >= 0 ? Scaled(DistanceAt(site, search)) : 1;
        }

        return scales;
    }

    private double[] Distances(SliceSites sites, Workers workers)
    {
        double[] distances = new double[sites.Count];
        workers.ForRanges(sites.Count, SitesPerTask, (start, end) =>
        {
            var search = new NearestSearch(sites.Tree, Neighbours);
            for (int site = start; site < end; site++)
                distances[site] = DistanceAt(site, search);
        });
        return distances;
    }

    private double DistanceAt(int site, NearestSearch search)
    {
        Nearest nearest = search.Around(site);
        return nearest.Count > 0 ? Math.Max(LeastDistance, Math.Sqrt(nearest.SquaredDistances[^1])) : TypicalDistance;
    }

    private double Scaled(double distance) => Math.Clamp(distance / TypicalDistance, LeastScale, LargestScale);
}
