namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The distinct positions of one slice, as the points of a tree. Trajectories that share a position share a site, so
/// however many they are, a site's nearest neighbours are somewhere else.
/// </summary>
internal sealed class SliceSites
{
    /// <summary>Roughly what finding the sites and holding their tree takes per trajectory, in up to 3-D.</summary>
    public const int BytesPerTrajectory = 160;

    /// <summary>Per trajectory, the first one at its position; itself, if it is missing.</summary>
    private readonly int[] firstAtSite;

    public SliceSites(ReadOnlySpan<double> positions, int dimensions, Geometry geometry)
    {
        firstAtSite = FirstAtEachPosition(positions, dimensions, geometry);
        double[] distinct = positions.ToArray();
        for (int trajectory = 0; trajectory < firstAtSite.Length; trajectory++)
        {
            if (firstAtSite[trajectory] != trajectory)
                distinct.AsSpan(trajectory * dimensions, dimensions).Fill(double.NaN);
        }

        Tree = new PointTree(distinct, dimensions, geometry);
    }

    public PointTree Tree { get; }

    public int Count => Tree.Count;

    public static SliceSites Of(ISliceSource source, TimeSlice slice) =>
        new(slice.Positions, source.Dimensions, source.Geometry);

    /// <summary>A trajectory's point in the tree; negative if it is missing.</summary>
    public int SiteOf(int trajectory) => Tree.PointOf(firstAtSite[trajectory]);

    /// <summary>Each trajectory's value, from those of the sites.</summary>
    public T[] ByTrajectory<T>(T[] bySite, T ifMissing)
    {
        var values = new T[firstAtSite.Length];
        for (int trajectory = 0; trajectory < values.Length; trajectory++)
        {
            int site = SiteOf(trajectory);
            values[trajectory] = site >= 0 ? bySite[site] : ifMissing;
        }

        return values;
    }

    /// <summary>Positions are compared once embedded, where a pole or a seam has only one spelling.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static int[] FirstAtEachPosition(ReadOnlySpan<double> positions, int dimensions, Geometry geometry)
    {
        int count = positions.Length / dimensions;
        int embeddedDimensions = geometry.EmbeddedDimensions(dimensions);
        double[] embedded = new double[count * embeddedDimensions];
        geometry.Embed(positions, dimensions, embedded);

        var met = new HashSet<int>(count, new SamePosition(embedded, embeddedDimensions));
        int[] firsts = new int[count];
        for (int trajectory = 0; trajectory < count; trajectory++)
        {
            bool isMissing = double.IsNaN(positions[trajectory * dimensions]);
            if (isMissing || met.Add(trajectory))
                firsts[trajectory] = trajectory;
            else
                met.TryGetValue(trajectory, out firsts[trajectory]);
        }

        return firsts;
    }

    private sealed class SamePosition(double[] embedded, int dimensions) : IEqualityComparer<int>
    {
        public bool Equals(int first, int second) => At(first).SequenceEqual(At(second));

        public int GetHashCode(int trajectory)
        {
            var hash = new HashCode();
            foreach (double coordinate in At(trajectory))
                hash.Add(coordinate);
            return hash.ToHashCode();
        }

        private ReadOnlySpan<double> At(int trajectory) => embedded.AsSpan(trajectory * dimensions, dimensions);
    }
}
