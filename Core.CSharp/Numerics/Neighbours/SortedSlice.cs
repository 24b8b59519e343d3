using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>The points of one time slice, sorted by cell and stored by coordinate. Reused from slice to slice.</summary>
internal sealed unsafe class SortedSlice
{
    /// <summary>Two runs per strip at a seam, each split again where the table wraps around.</summary>
    public const int MostRanges = 4 * CellLayout.MostRuns;

    private readonly ISliceSource source;
    private readonly double radius;
    private readonly double* embedded;
    private readonly int* slotOfTrajectory;
    private readonly int* slotOfPoint;
    private readonly NativeBuffer<int> table;
    private CellLayout layout = null!;

    public SortedSlice(ISliceSource source, double radius, NativeArena arena)
    {
        (this.source, this.radius) = (source, radius);
        Dimensions = source.Geometry.EmbeddedDimensions(source.Dimensions);
        IsPeriodic = source.Geometry.Periods.Count > 0;
        Stride = Simd.RoundUp(source.Count) + (3 * Simd.Width);
        Coordinates = arena.AllocateZeroed<double>(Stride * Dimensions);
        Trajectories = arena.Allocate<int>(source.Count);
        embedded =
            IsPeriodic || source.Geometry.IsSphere ? arena.Allocate<double>((long)source.Count * Dimensions) : null;
        slotOfTrajectory = arena.Allocate<int>(source.Count);
        slotOfPoint = arena.Allocate<int>(source.Count);
        table = new(arena);
        Periods = arena.Allocate<double>(Dimensions);
        source.Geometry.PeriodsOrInfinity(Dimensions).CopyTo(new Span<double>(Periods, Dimensions));
    }

    /// <summary>The number of points that are present.</summary>
    public int Count { get; private set; }

    public int Dimensions { get; }

    public bool IsPeriodic { get; }

    /// <summary>Per axis; infinite for an open one.</summary>
    public double* Periods { get; }

    /// <summary>Coordinate a of point p is at a · <see cref="Stride"/> + p.</summary>
    public double* Coordinates { get; }

    public long Stride { get; }

    /// <summary>The trajectory of each point, followed by the trajectories that are missing.</summary>
    public int* Trajectories { get; }

    public void Load(int time)
    {
        ReadOnlySpan<double> points = source.Slice(time);
        if (embedded != null)
        {
            var target = new Span<double>(embedded, checked(source.Count * Dimensions));
            source.Geometry.Embed(points, source.Dimensions, target);
            points = target;
        }

        layout = new CellLayout(points, Dimensions, source.Geometry, radius);
        fixed (double* start = points)
        {
            layout.Assign(start, source.Count, Dimensions, slotOfTrajectory);
            Sort(start);
        }
    }

    /// <summary>Writes disjoint ranges of points that hold all of a point's neighbours, and returns their number.</summary>
    [MethodImpl(Simd.Inline)]
    public int RangesAround(int point, (int Start, int End)* ranges)
    {
        int count = IsPeriodic ? RangesAtSeam(point, ranges) : 0;
        if (count > 0)
            return count;
        int slot = slotOfPoint[point],
            size = layout.TableSize;
        int* starts = table.Items;
        foreach (int offset in layout.RunOffsets)
            count = AddRun(starts, size, (slot + offset) & (size - 1), CellLayout.RunLength, ranges, count);
        return count;
    }

    [MethodImpl(Simd.Inline)]
    private static int AddRun(int* starts, int size, int first, int length, (int Start, int End)* ranges, int count)
    {
        int end = first + length;
        if (end > size)
        {
            ranges[count++] = (0, starts[end - size]);
            end = size;
        }

        ranges[count] = (starts[first], starts[end]);
        return count + 1;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private int RangesAtSeam(int point, (int Start, int End)* ranges)
    {
        (int First, int Length)* runs = stackalloc (int, int)[2 * CellLayout.MostRuns];
        int count = 0,
            runCount = layout.RunsAtSeam(Coordinates + point, Stride, runs);
        for (int run = 0; run < runCount; run++)
            count = AddRun(table.Items, layout.TableSize, runs[run].First, runs[run].Length, ranges, count);

        // Runs on the two sides of a seam may share slots, and no neighbour may be found twice.
        for (int i = 1; i < count; i++)
        {
            for (int j = i; j > 0 && ranges[j].Start < ranges[j - 1].Start; j--)
                (ranges[j], ranges[j - 1]) = (ranges[j - 1], ranges[j]);
        }

        for (int i = 1; i < count; i++)
            ranges[i] = (Math.Max(ranges[i].Start, ranges[i - 1].End), Math.Max(ranges[i].End, ranges[i - 1].End));
        return count;
    }

    /// <summary>A stable counting sort, which leaves each slot's first point in the table.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Sort(double* points)
    {
        int count = source.Count,
            size = layout.TableSize,
            dimensions = Dimensions;
        int* starts = table.Reserve(size + 1),
            slots = slotOfTrajectory,
            trajectories = Trajectories,
            sortedSlots = slotOfPoint;
        NativeMemory.Clear(starts, (nuint)(size + 1) * sizeof(int));
        for (int i = 0; i < count; i++)
            starts[slots[i]]++;
        for (int slot = 0, total = 0; slot <= size; slot++)
            starts[slot] = total += starts[slot];
        for (int i = count - 1; i >= 0; i--)
            trajectories[--starts[slots[i]]] = i;

        int present = Count = starts[size];
        double* coordinates = Coordinates;
        long stride = Stride;
        for (int point = 0; point < present; point++)
        {
            long trajectory = trajectories[point];
            sortedSlots[point] = slots[trajectory];
            for (int axis = 0; axis < dimensions; axis++)
                coordinates[(axis * stride) + point] = points[(trajectory * dimensions) + axis];
        }
    }
}
