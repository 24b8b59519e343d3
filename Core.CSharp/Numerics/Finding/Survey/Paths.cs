namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Each trajectory's places in the surveyed slices, in the space where distances are taken. A path is axis × slice,
/// so that vector lanes run along time. It is NaN where the trajectory is missing, and beyond the last slice.
/// </summary>
internal sealed class Paths
{
    /// <summary>The room for each axis of a path.</summary>
    public const int Stride = SurveyTimes.Most;

    private const int PathsPerBlock = 1024;

    private readonly double[][] blocks;

    /// <summary>Paths that are missing throughout, until <see cref="Record"/> is called.</summary>
    public Paths(ISliceSource source, int sliceCount)
    {
        Count = source.Count;
        SliceCount = sliceCount;
        Dimensions = source.Geometry.EmbeddedDimensions(source.Dimensions);
        Periods = source.Geometry.PeriodsOrInfinity(Dimensions);
        blocks = new double[Workers.Chunks(Count, PathsPerBlock)][];
        for (int block = 0; block < blocks.Length; block++)
        {
            blocks[block] = new double[Math.Min(PathsPerBlock, Count - (block * PathsPerBlock)) * Length];
            Array.Fill(blocks[block], double.NaN);
        }
    }

    public int Count { get; }

    public int SliceCount { get; }

    public int Dimensions { get; }

    /// <summary>Per axis; infinite for an open one.</summary>
    public double[] Periods { get; }

    /// <summary>The numbers in one path.</summary>
    public int Length => Dimensions * Stride;

    public Span<double> this[int trajectory]
    {
        [MethodImpl(Simd.Inline)]
        get => blocks[trajectory / PathsPerBlock].AsSpan(trajectory % PathsPerBlock * Length, Length);
    }

    /// <summary>One coordinate of a path in eight slices.</summary>
    [MethodImpl(Simd.Inline)]
    public static Lanes Load(ReadOnlySpan<double> path, int axis, int firstSlice) =>
        Vector512.Create(path.Slice((axis * Stride) + firstSlice, Simd.Width));

    /// <summary>Zero where a value is NaN.</summary>
    [MethodImpl(Simd.Inline)]
    public static Lanes WhereSeen(Lanes values) => values & Vector512.Equals(values, values);

    /// <summary>One where a value is not NaN, and zero elsewhere.</summary>
    [MethodImpl(Simd.Inline)]
    public static Lanes CountSeen(Lanes values) => Lanes.One & Vector512.Equals(values, values);

    [MethodImpl(Simd.Inline)]
    public bool IsSeen(int trajectory, int slice) => !double.IsNaN(this[trajectory][slice]);

    /// <summary>The number of slices in which a trajectory is seen.</summary>
    public int Sightings(int trajectory) => Enumerable.Range(0, SliceCount).Count(slice => IsSeen(trajectory, slice));

    /// <summary>
    /// A position in a heap, as at a release from one point, has no neighbours and counts as unseen. Different slices
    /// may be recorded at the same time.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    public void Record(int slice, NearestTable table)
    {
        PointTree tree = table.Tree;
        for (int trajectory = 0; trajectory < Count; trajectory++)
        {
            int point = tree.PointOf(trajectory);
            if (point < 0 || table[point].SquaredDistances[^1] == 0)
                continue;
            for (int axis = 0; axis < Dimensions; axis++)
                this[trajectory][(axis * Stride) + slice] = tree.Coordinates[axis][point];
        }
    }

    public void Forget(int trajectory, int slice)
    {
        for (int axis = 0; axis < Dimensions; axis++)
            this[trajectory][(axis * Stride) + slice] = double.NaN;
    }

    /// <summary>One coordinate of the shortest way from one path to another, in eight slices.</summary>
    [MethodImpl(Simd.Inline)]
    public Lanes Offsets(ReadOnlySpan<double> from, ReadOnlySpan<double> to, int axis, int firstSlice)
    {
        Lanes direct = Load(to, axis, firstSlice) - Load(from, axis, firstSlice);
        double period = Periods[axis];
        return double.IsFinite(period) ? direct - (period * Vector512.Round(direct * (1 / period))) : direct;
    }

    /// <summary>The squared distance between two paths in eight slices.</summary>
    [MethodImpl(Simd.Inline)]
    public Lanes SquaredDistances(ReadOnlySpan<double> from, ReadOnlySpan<double> to, int firstSlice)
    {
        Lanes sum = Lanes.Zero;
        for (int axis = 0; axis < Dimensions; axis++)
        {
            Lanes offsets = Offsets(from, to, axis, firstSlice);
            sum += offsets * offsets;
        }

        return sum;
    }
}
