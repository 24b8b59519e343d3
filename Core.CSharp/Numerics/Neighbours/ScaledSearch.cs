namespace SpaceTimeDsl.Numerics;

/// <summary>A point that a <see cref="ScaledSearch"/> found, and its d²/(ρᵢρⱼ).</summary>
internal readonly record struct ScaledNeighbour(int Point, double SquaredDistance);

/// <summary>
/// Finds the points of a tree within a radius, where each has a scale ρ and the squared distance is d²/(ρᵢρⱼ). Every
/// node knows its largest ρ, so a point in a sparse place passes a dense cluster by. Threads may share one.
/// </summary>
internal sealed class ScaledSearch
{
    private readonly PointTree tree;
    private readonly double[] scales;
    private readonly double squaredRadius;
    private readonly double[] largestScales;

    public ScaledSearch(PointTree tree, double[] scales, double squaredRadius)
    {
        this.tree = tree;
        this.scales = scales;
        this.squaredRadius = squaredRadius;
        largestScales = new double[tree.NodeLimit];
        NoteLargestScale(PointTree.Root, 0, tree.Count);
    }

    /// <summary>Fills a list afresh with a point's neighbours, itself included, in the tree's order.</summary>
    public void Around(int point, List<ScaledNeighbour> found)
    {
        double[] place = new double[tree.Dimensions];
        for (int axis = 0; axis < place.Length; axis++)
            place[axis] = tree.Coordinates[axis][point];
        found.Clear();
        Visit(PointTree.Root, 0, tree.Count, place, scales[point], found);
    }

    private double NoteLargestScale(int node, int start, int end)
    {
        double largest = 0;
        if (end - start > PointTree.LeafSize)
        {
            int middle = PointTree.Middle(start, end);
            largest = Math.Max(
                NoteLargestScale(2 * node, start, middle),
                NoteLargestScale((2 * node) + 1, middle, end)
            );
        }
        else
        {
            foreach (double scale in scales.AsSpan(start..end))
                largest = Math.Max(largest, scale);
        }

        largestScales[node] = largest;
        return largest;
    }

    /// <summary>Boxes and points share their arithmetic, so rounding never finds a pair one way only.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Visit(int node, int start, int end, double[] place, double scale, List<ScaledNeighbour> found)
    {
        if (tree.SquaredDistanceToBox(node, place) / (scale * largestScales[node]) > squaredRadius)
            return;
        if (end - start > PointTree.LeafSize)
        {
            int middle = PointTree.Middle(start, end);
            Visit(2 * node, start, middle, place, scale, found);
            Visit((2 * node) + 1, middle, end, place, scale, found);
            return;
        }

        for (int point = start; point < end; point++)
        {
            double squared = tree.SquaredDistanceTo(point, place) / (scale * scales[point]);
            if (squared <= squaredRadius)
                found.Add(new(point, squared));
        }
    }
}
