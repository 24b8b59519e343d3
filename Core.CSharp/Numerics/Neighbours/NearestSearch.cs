using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>The points nearest to one point, nearest first. The point itself is not among them.</summary>
internal readonly ref struct Nearest(ReadOnlySpan<int> points, ReadOnlySpan<double> squaredDistances)
{
    public ReadOnlySpan<int> Points { get; } = points;

    public ReadOnlySpan<double> SquaredDistances { get; } = squaredDistances;

    public int Count => Points.Length;
}

/// <summary>Finds a number of nearest neighbours in a tree; fastest in the tree's order. One per thread.</summary>
internal sealed class NearestSearch
{
    /// <summary>The first try looks within this multiple of the previous point's squared radius.</summary>
    private const double Allowance = 1.5;

    private readonly DistanceSorter sorter = new();
    private readonly PointTree tree;
    private readonly int wanted;
    private readonly double[] place;
    private readonly double[] squaredDistances;
    private readonly int[] points;
    private double squaredRadius = double.PositiveInfinity;
    private int centre;
    private int found;

    /// <param name="tree">The points.</param>
    /// <param name="count">How many neighbours to find, if there are so many.</param>
    public NearestSearch(PointTree tree, int count)
    {
        this.tree = tree;
        wanted = Math.Clamp(tree.Count - 1, 0, count);
        place = new double[tree.Dimensions];
        points = new int[(2 * wanted) + (2 * PointTree.LeafSize)];
        squaredDistances = new double[points.Length];
    }

    /// <summary>The result is valid until the next call.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public Nearest Around(int point)
    {
        if (wanted == 0)
            return default;
        centre = point;
        for (int axis = 0; axis < place.Length; axis++)
            place[axis] = tree.Coordinates[axis][point];

        CollectWithin(Allowance * squaredRadius);
        if (found < wanted)
            CollectWithin(double.PositiveInfinity);
        KeepNearest();
        return new(points.AsSpan(0, wanted), squaredDistances.AsSpan(0, wanted));
    }

    [MethodImpl(Simd.Inline)]
    private void CollectWithin(double limit)
    {
        squaredRadius = limit;
        found = 0;
        Visit(PointTree.Root, 0, tree.Count);
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void KeepNearest()
    {
        sorter.Sort(squaredDistances.AsSpan(0, found), points.AsSpan(0, found));
        found = wanted;
        squaredRadius = squaredDistances[wanted - 1];
    }

    /// <summary>The nearer child goes first, so that the radius may shrink before the other is judged.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Visit(int node, int start, int end)
    {
        if (end - start <= PointTree.LeafSize)
        {
            Scan(start, end);
            return;
        }

        int middle = PointTree.Middle(start, end);
        double toLower = tree.SquaredDistanceToBox(2 * node, place);
        double toUpper = tree.SquaredDistanceToBox((2 * node) + 1, place);
        bool isLowerNearer = toLower <= toUpper;
        if (isLowerNearer && toLower < squaredRadius)
            Visit(2 * node, start, middle);
        if (toUpper < squaredRadius)
            Visit((2 * node) + 1, middle, end);
        if (!isLowerNearer && toLower < squaredRadius)
            Visit(2 * node, start, middle);
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void Scan(int start, int end)
    {
        for (int first = start; first < end; first += Simd.Width)
        {
            Lanes squared = SquaredDistancesFrom(first);
            Lanes isNear = Vector512.LessThan(squared, Vector512.Create(squaredRadius)) & Simd.FirstLanes(end - first);
            for (ulong lanes = isNear.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(lanes);
                points[found] = first + lane;
                squaredDistances[found] = squared[lane];
                found += first + lane == centre ? 0 : 1;
            }
        }

        if (found >= 2 * wanted)
            KeepNearest();
    }

    [MethodImpl(Simd.Inline)]
    private Lanes SquaredDistancesFrom(int first)
    {
        Lanes sum = Lanes.Zero;
        for (int axis = 0; axis < place.Length; axis++)
        {
            Lanes others = Vector512.LoadUnsafe(ref tree.Coordinates[axis][first]);
            Lanes direct = Vector512.Abs(others - Vector512.Create(place[axis]));
            Lanes shortest = Vector512.MinNative(direct, Vector512.Create(tree.Periods[axis]) - direct);
            sum += shortest * shortest;
        }

        return sum;
    }
}
