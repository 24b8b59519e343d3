namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The positions of some trajectories in one slice, and how closely they lie. That is measured in all coordinates,
/// since the projection of a lattice puts many points in one place.
/// </summary>
internal sealed class Crowd(ReadOnlyMemory<double> positions, int dimensions, Geometry geometry)
{
    /// <summary>A spacing is taken from the distances to this many neighbours.</summary>
    public const int Neighbours = 8;

    private readonly Lazy<PointTree> tree = new(() => new(positions.Span, dimensions, geometry));

    public int Count => positions.Length / dimensions;

    public PointTree Tree => tree.Value;

    /// <summary>The first two coordinates of a position.</summary>
    public PlanePoint this[int index] =>
        new(positions.Span[index * dimensions], positions.Span[(index * dimensions) + 1]);

    /// <summary>
    /// The side h of the square that a point has to itself; on the sphere, in radians. The k-th neighbour is at about
    /// πr² = k h², and this is summed over k.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static double Spacing(Nearest nearest)
    {
        double sum = 0;
        foreach (double squared in nearest.SquaredDistances)
            sum += squared;
        return Math.Sqrt(Math.Tau * sum / (nearest.Count * (nearest.Count + 1)));
    }

    /// <summary>Those of the trajectories that are present, numbered anew.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public Crowd Only(int[] trajectories)
    {
        ReadOnlySpan<double> all = positions.Span;
        List<double> present = new(dimensions * trajectories.Length);
        foreach (int trajectory in trajectories)
        {
            if (!double.IsNaN(all[trajectory * dimensions]))
                present.AddRange(all.Slice(trajectory * dimensions, dimensions));
        }

        return new(present.ToArray(), dimensions, geometry);
    }

    /// <summary>The spacing at each position, of which none may be missing.</summary>
    public double[] Spacings()
    {
        var search = new NearestSearch(Tree, Neighbours);
        double[] spacings = new double[Count];
        for (int point = 0; point < Count; point++)
            spacings[Tree.TrajectoryOf(point)] = Spacing(search.Around(point));
        return spacings;
    }
}
