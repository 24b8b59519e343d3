namespace SpaceTimeDsl.Numerics;

/// <summary>
/// A k-d tree of the points that are present in one slice. Unlike a grid of cells it needs no radius, so it serves
/// data whose density varies by orders of magnitude. Points are numbered in the tree's order, which follows space.
/// </summary>
internal sealed class PointTree
{
    public const int LeafSize = 2 * Simd.Width;

    /// <summary>The children of node n are 2n and 2n + 1, and share its points at <see cref="Middle"/>.</summary>
    public const int Root = 1;

    /// <summary>Per node and axis, the least and the greatest coordinate.</summary>
    private readonly double[] bounds;

    private readonly int[] trajectories;
    private readonly int[] pointOfTrajectory;

    /// <param name="positions">Trajectory × coordinate, in the data's own coordinates.</param>
    /// <param name="dimensions">The coordinates of a position.</param>
    /// <param name="geometry">How distances are measured.</param>
    public PointTree(ReadOnlySpan<double> positions, int dimensions, Geometry geometry)
    {
        int count = positions.Length / dimensions;
        Dimensions = geometry.EmbeddedDimensions(dimensions);
        Periods = geometry.PeriodsOrInfinity(Dimensions);
        double[] embedded = GC.AllocateUninitializedArray<double>(count * Dimensions);
        geometry.Embed(positions, dimensions, embedded);

        trajectories = Present(positions, dimensions);
        uint leaves = System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Workers.Chunks(Count, LeafSize) + 1);
        bounds = new double[2L * leaves * 2 * Dimensions];
        Divide(Root, 0, Count, embedded, new double[Count]);

        pointOfTrajectory = new int[count];
        Array.Fill(pointOfTrajectory, -1);
        Coordinates = [.. Enumerable.Range(0, Dimensions).Select(_ => new double[Count + LeafSize])];
        for (int point = 0; point < Count; point++)
        {
            pointOfTrajectory[trajectories[point]] = point;
            for (int axis = 0; axis < Dimensions; axis++)
                Coordinates[axis][point] = embedded[(trajectories[point] * Dimensions) + axis];
        }
    }

    public int Count => trajectories.Length;

    /// <summary>Those of the space in which distances are taken.</summary>
    public int Dimensions { get; }

    /// <summary>Per axis; infinite for an open one.</summary>
    public double[] Periods { get; }

    /// <summary>Axis × point, padded so that any leaf can be loaded as whole vectors.</summary>
    public double[][] Coordinates { get; }

    /// <summary>Every node's number is below this.</summary>
    public int NodeLimit => bounds.Length / (2 * Dimensions);

    /// <summary>Where a node's points are divided. All leaves but the last are full.</summary>
    [MethodImpl(Simd.Inline)]
    public static int Middle(int start, int end) => start + ((end - start + LeafSize - 1) / LeafSize / 2 * LeafSize);

    public int TrajectoryOf(int point) => trajectories[point];

    /// <summary>Negative if the trajectory is missing from the slice.</summary>
    public int PointOf(int trajectory) => pointOfTrajectory[trajectory];

    /// <summary>One coordinate of the shortest way from one point to another.</summary>
    [MethodImpl(Simd.Inline)]
    public double Offset(int from, int to, int axis)
    {
        double direct = Coordinates[axis][to] - Coordinates[axis][from];
        return Math.Abs(direct) > Periods[axis] / 2 ? direct - Math.CopySign(Periods[axis], direct) : direct;
    }

    [MethodImpl(Simd.Inline)]
    public double SquaredDistanceTo(int point, ReadOnlySpan<double> place)
    {
        double sum = 0;
        for (int axis = 0; axis < place.Length; axis++)
        {
            double direct = Math.Abs(Coordinates[axis][point] - place[axis]);
            double shortest = double.MinNative(direct, Periods[axis] - direct);
            sum += shortest * shortest;
        }

        return sum;
    }

    /// <summary>The squared distance from a place to the box around a node's points.</summary>
    [MethodImpl(Simd.Inline)]
    public double SquaredDistanceToBox(int node, ReadOnlySpan<double> place)
    {
        ReadOnlySpan<double> box = bounds.AsSpan(2 * node * place.Length, 2 * place.Length);
        double sum = 0;
        for (int axis = 0; axis < place.Length; axis++)
        {
            double below = box[2 * axis] - place[axis];
            double above = place[axis] - box[(2 * axis) + 1];
            double direct = double.MaxNative(below, above);
            double around = Periods[axis] + double.MinNative(below, above);
            double gap = double.MaxNative(0, double.MinNative(direct, around));
            sum += gap * gap;
        }

        return sum;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static int[] Present(ReadOnlySpan<double> positions, int dimensions)
    {
        List<int> present = new(positions.Length / dimensions);
        for (int first = 0; first < positions.Length; first += dimensions)
        {
            if (!double.IsNaN(positions[first]))
                present.Add(first / dimensions);
        }

        return [.. present];
    }

    /// <summary>Hoare's selection: no key before <paramref name="middle"/> is above any from there on.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static void Select(Span<double> keys, Span<int> items, int middle)
    {
        var random = new SeededRandom(0);
        int first = 0;
        int last = keys.Length - 1;
        while (first < last)
        {
            double pivot = keys[first + random.Next(last - first + 1)];
            int left = first;
            int right = last;
            while (left <= right)
            {
                while (keys[left] < pivot)
                    left++;
                while (keys[right] > pivot)
                    right--;
                if (left > right)
                    break;
                (keys[left], keys[right]) = (keys[right], keys[left]);
                (items[left], items[right]) = (items[right], items[left]);
                left++;
                right--;
            }

            if (right < middle)
                first = left;
            if (middle < left)
                last = right;
        }
    }

    /// <summary>Boxes a node's points, and halves them across the box's longest side.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Divide(int node, int start, int end, double[] embedded, double[] keys)
    {
        int longest = Box(node, trajectories.AsSpan(start..end), embedded);
        if (end - start <= LeafSize)
            return;

        for (int point = start; point < end; point++)
            keys[point] = embedded[(trajectories[point] * Dimensions) + longest];
        int middle = Middle(start, end);
        Select(keys.AsSpan(start..end), trajectories.AsSpan(start..end), middle - start);
        Divide(2 * node, start, middle, embedded, keys);
        Divide((2 * node) + 1, middle, end, embedded, keys);
    }

    /// <summary>Notes a node's bounds, and returns the axis along which they are widest.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private int Box(int node, ReadOnlySpan<int> members, double[] embedded)
    {
        int dimensions = Dimensions;
        int longest = 0;
        double longestSide = 0;
        for (int axis = 0; axis < dimensions; axis++)
        {
            double least = double.PositiveInfinity;
            double greatest = double.NegativeInfinity;
            foreach (int trajectory in members)
            {
                least = double.MinNative(least, embedded[(trajectory * dimensions) + axis]);
                greatest = double.MaxNative(greatest, embedded[(trajectory * dimensions) + axis]);
            }

            bounds[2 * ((node * dimensions) + axis)] = least;
            bounds[(2 * ((node * dimensions) + axis)) + 1] = greatest;
            if (greatest - least > longestSide)
            {
                longest = axis;
                longestSide = greatest - least;
            }
        }

        return longest;
    }
}
