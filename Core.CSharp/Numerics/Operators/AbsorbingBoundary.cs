namespace SpaceTimeDsl.Numerics;

/// <summary>
/// A Dirichlet boundary. A jump from or to a layer along the <see cref="OpenEdge"/> of a slice ends the walk, and so
/// does a slice after a trajectory's last position:
/// <code>
/// Q = (1/T) Σₜ Dₜ Bₜ Dₜ
/// </code>
/// Dₜ is diagonal, with 0 for a trajectory that is in the layer or lost, and 1 otherwise. Before a trajectory's last
/// position, another rule says what it does while it is missing.
/// </summary>
internal sealed unsafe class AbsorbingBoundary(
    ISliceSource source,
    double eps,
    DiffusionOptions options,
    MissingDataRule whileAlive,
    Workers workers
) : MissingDataRule
{
    /// <summary>
    /// The layer's depth, as a share of the kernel's reach. The walk would jump over the edge alone, and the wall would
    /// lie far outside the data; a layer as deep as the reach would put it far inside.
    /// </summary>
    private const double LayerDepth = 1.0 / 3;

    private const int PointsPerTask = 256;

    private readonly int[] lifeEnds = LifeEnds(source, workers);

    /// <summary>Absorbed jumps are kept as zeros at first, so that components still tell who meets whom.</summary>
    public override bool LeavesZeros => true;

    /// <summary>Each slice after the end of the trajectory's life counts, and adds a row of zeros.</summary>
    public override RowMean MeanFor(int trajectory, int seen, int times)
    {
        int lifeEnd = seen > 0 ? lifeEnds[trajectory] : times;
        RowMean alive = whileAlive.MeanFor(trajectory, seen, lifeEnd);
        int slices = alive.Slices + (times - lifeEnd);
        return new(slices, alive.Staying * ((double)alive.Slices / slices));
    }

    public override void CompleteSlice(
        TimeSlice slice,
        PointOrder points,
        SliceRow** rows,
        SliceRow* empty,
        Workers sliceWorkers
    )
    {
        whileAlive.CompleteSlice(slice, points, rows, empty, sliceWorkers);
        bool[] isInLayer = Layer(slice, sliceWorkers);
        sliceWorkers.ForRanges(points.Count, PointsPerTask, (start, end) =>
        {
            foreach (int trajectory in new ReadOnlySpan<int>(points.Trajectories + start, end - start))
                Absorb(rows[trajectory], isInLayer[trajectory], isInLayer);
        });
    }

    /// <summary>A component that loses anything has a row that loses a whole slice: 1/T, far above rounding.</summary>
    public override NullSpace Surviving(NullSpace nullSpace, DistributedMatrix matrix) =>
        NullSpace.OfSubstochastic(matrix, negligibleLoss: 0.5 / source.TimeCount);

    /// <summary>For each trajectory, whether it is within the layer's depth of a site at the edge.</summary>
    private bool[] Layer(TimeSlice slice, Workers sliceWorkers)
    {
        var sites = SliceSites.Of(source, slice);
        bool[] isAtEdge = OpenEdge.Of(sites.Tree, source.Geometry, sliceWorkers);
        double[] scales = options.LocalScale?.AtSites(sites, sliceWorkers) ?? [.. Enumerable.Repeat(1.0, sites.Count)];
        var search = new ScaledSearch(sites.Tree, scales, LayerDepth * LayerDepth * options.SquaredRadius(eps));

        bool[] isInLayer = new bool[sites.Count];
        List<ScaledNeighbour> found = [];
        foreach (int site in Enumerable.Range(0, sites.Count).Where(site => isAtEdge[site]))
        {
            search.Around(site, found);
            foreach (ScaledNeighbour near in found)
                isInLayer[near.Point] = true;
        }

        return sites.ByTrajectory(isInLayer, ifMissing: false);
    }

    /// <summary>The row keeps its scale, so what is absorbed is not shared out among the other jumps.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static void Absorb(SliceRow* row, bool startsInLayer, bool[] isInLayer)
    {
        foreach (ref Entry entry in new Span<Entry>(SliceRow.EntriesOf(row), row->Length))
        {
            if (startsInLayer || isInLayer[entry.Column])
                entry.Value = 0;
        }
    }

    /// <summary>Per trajectory, the number of slices up to and including its last position.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static int[] LifeEnds(ISliceSource source, Workers workers)
    {
        int[] ends = new int[source.Count];
        int dimensions = source.Dimensions;
        foreach (int time in Enumerable.Range(0, source.TimeCount).Where(source.Deal.Holds))
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            using TimeSlice slice = source.Read(time);
            ReadOnlySpan<double> positions = slice.Positions;
            for (int trajectory = 0; trajectory < ends.Length; trajectory++)
            {
                if (!double.IsNaN(positions[trajectory * dimensions]))
                    ends[trajectory] = time + 1;
            }
        }

        return source.Deal.LargestOverAllSlices(ends, source.TimeCount);
    }
}
