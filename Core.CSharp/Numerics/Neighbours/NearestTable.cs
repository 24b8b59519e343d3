namespace SpaceTimeDsl.Numerics;

/// <summary>The nearest neighbours of every point of a tree.</summary>
internal sealed class NearestTable
{
    private const int PointsPerBlock = 256;

    private readonly int[][] points;
    private readonly double[][] squaredDistances;

    private NearestTable(PointTree tree, int count)
    {
        Tree = tree;
        Width = Math.Clamp(tree.Count - 1, 0, count);
        points = new int[Workers.Chunks(tree.Count, PointsPerBlock)][];
        squaredDistances = new double[points.Length][];
    }

    public PointTree Tree { get; }

    /// <summary>The neighbours of each point: as many as were asked for, if the slice has them.</summary>
    public int Width { get; }

    public Nearest this[int point]
    {
        [MethodImpl(Simd.Inline)]
        get
        {
            (int block, int place) = Math.DivRem(point, PointsPerBlock);
            return new(
                points[block].AsSpan(place * Width, Width),
                squaredDistances[block].AsSpan(place * Width, Width)
            );
        }
    }

    public static NearestTable Of(PointTree tree, int count, Workers workers)
    {
        var table = new NearestTable(tree, count);
        workers.ForRanges(tree.Count, PointsPerBlock, table.Fill);
        return table;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void Fill(int start, int end)
    {
        int block = start / PointsPerBlock;
        points[block] = GC.AllocateUninitializedArray<int>((end - start) * Width);
        squaredDistances[block] = GC.AllocateUninitializedArray<double>((end - start) * Width);
        var search = new NearestSearch(Tree, Width);
        for (int point = start; point < end; point++)
        {
            Nearest nearest = search.Around(point);
            nearest.Points.CopyTo(points[block].AsSpan((point - start) * Width));
            nearest.SquaredDistances.CopyTo(squaredDistances[block].AsSpan((point - start) * Width));
        }
    }
}
