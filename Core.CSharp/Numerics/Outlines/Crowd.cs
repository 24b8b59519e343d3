namespace SpaceTimeDsl.Numerics;

/// <summary>Some trajectories' positions in the first two coordinates, and how closely they lie.</summary>
internal static class Crowd
{
    /// <summary>A spacing is taken from the distance to this many neighbours.</summary>
    public const int Neighbours = 8;

    /// <summary>Trajectory × 2, of those that the slice has.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static double[] Present(int[] trajectories, ReadOnlySpan<double> positions, int dimensions)
    {
        List<double> flat = new(2 * trajectories.Length);
        foreach (int trajectory in trajectories)
        {
            if (!double.IsNaN(positions[trajectory * dimensions]))
                flat.AddRange(positions.Slice(trajectory * dimensions, 2));
        }

        return [.. flat];
    }

    /// <summary>The side h of the square that a point has to itself: k neighbours within r share πr² = k h².</summary>
    public static double Spacing(Nearest nearest) => Math.Sqrt(Math.PI * nearest.SquaredDistances[^1] / nearest.Count);

    /// <summary>The spacing at each of two or more positions.</summary>
    public static double[] Spacings(double[] flat, Geometry geometry)
    {
        var tree = new PointTree(flat, 2, geometry);
        var search = new NearestSearch(tree, Neighbours);
        double[] spacings = new double[tree.Count];
        for (int point = 0; point < tree.Count; point++)
            spacings[tree.TrajectoryOf(point)] = Spacing(search.Around(point));
        return spacings;
    }
}
