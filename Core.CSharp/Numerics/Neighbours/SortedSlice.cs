using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>The points of one slice, sorted by cell and stored by coordinate. Reused from slice to slice.</summary>
internal sealed unsafe class SortedSlice : PointOrder
{
    /// <summary>Two runs per strip at a seam, each split again where the table wraps around.</summary>
    public const int MostRanges = 4 * CellLayout.MostRuns;

    /// <summary>The search reads whole vectors, and may go this far past the last point.</summary>
    private const int Padding = 3 * Simd.Width;

    private readonly ISliceSource source;

    /// <summary>Null if the geometry needs no embedding.</summary>
    private readonly double* embedded;
    private readonly int* slotOfTrajectory;
    private readonly int* slotOfPoint;

    /// <summary>The first point of each slot.</summary>
    private readonly NativeBuffer<int> table;
    private CellLayout layout = null!;

    public SortedSlice(ISliceSource source, double radius, NativeArena arena)
        : base(source.Count, arena)
    {
        this.source = source;
        Radius = radius;
        Dimensions = source.Geometry.EmbeddedDimensions(source.Dimensions);
        IsPeriodic = source.Geometry.Periods.Count > 0;
        Stride = Simd.RoundUp(source.Count) + Padding;
        Coordinates = arena.AllocateZeroed<double>(Stride * Dimensions);
        if (IsPeriodic || source.Geometry.IsSphere)
            embedded = arena.Allocate<double>((long)source.Count * Dimensions);
        slotOfTrajectory = arena.Allocate<int>(source.Count);
        slotOfPoint = arena.Allocate<int>(source.Count);
        table = new(arena);
        Periods = arena.Allocate<double>(Dimensions);
        source.Geometry.PeriodsOrInfinity(Dimensions).CopyTo(new Span<double>(Periods, Dimensions));
    }

    /// <summary>How far a search may reach. A change takes effect with the next slice that is loaded.</summary>
    public double Radius { get; set; }

    public int Dimensions { get; }

    public bool IsPeriodic { get; }

    /// <summary>Per axis; infinite for an open one.</summary>
    public double* Periods { get; }

    /// <summary>Coordinate a of point p is at a · <see cref="Stride"/> + p.</summary>
    public double* Coordinates { get; }

    public long Stride { get; }

    public void Load(int time)
    {
        using TimeSlice slice = source.Read(time);
        Load(slice);
    }

    /// <summary>Copies the positions, so the slice is not needed afterwards.</summary>
    public void Load(TimeSlice slice)
    {
        ReadOnlySpan<double> points = slice.Positions;
        if (embedded != null)
        {
            var target = new Span<double>(embedded, checked(source.Count * Dimensions));
            source.Geometry.Embed(points, source.Dimensions, target);
            points = target;
        }

        layout = new CellLayout(points, Dimensions, source.Geometry, Radius);
        fixed (double* start = points)
        {
            layout.Assign(start, source.Count, Dimensions, slotOfTrajectory);
            SortBySlot();
            CopyInOrder(start);
        }
    }

    /// <summary>Writes disjoint ranges of points that hold all of a point's neighbours; returns how many.</summary>
    [MethodImpl(Simd.Inline)]
    public int RangesAround(int point, (int Start, int End)* ranges)
    {
        int count = IsPeriodic ? RangesAtSeam(point, ranges) : 0;
        if (count > 0)
            return count;
        int slot = slotOfPoint[point];
        int size = layout.TableSize;
        int* starts = table.Items;
        foreach (int offset in layout.RunOffsets)
            count = AddRun(starts, size, (slot + offset) & (size - 1), CellLayout.RunLength, ranges, count);
        return count;
    }

    /// <summary>Appends a run's points as one range, or two where the table wraps. Returns the new count.</summary>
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
        int runCount = layout.RunsAtSeam(Coordinates + point, Stride, runs);
        int count = 0;
        for (int run = 0; run < runCount; run++)
            count = AddRun(table.Items, layout.TableSize, runs[run].First, runs[run].Length, ranges, count);
        MakeDisjoint(ranges, count);
        return count;
    }

    /// <summary>Runs on the two sides of a seam may share slots, and no neighbour may be found twice.</summary>
    [MethodImpl(Simd.Inline)]
    private static void MakeDisjoint((int Start, int End)* ranges, int count)
    {
        for (int i = 1; i < count; i++)
        {
            for (int j = i; j > 0 && ranges[j].Start < ranges[j - 1].Start; j--)
                (ranges[j], ranges[j - 1]) = (ranges[j - 1], ranges[j]);
        }

        for (int i = 1; i < count; i++)
        {
            int covered = ranges[i - 1].End;
            ranges[i] = (Math.Max(ranges[i].Start, covered), Math.Max(ranges[i].End, covered));
        }
    }

    /// <summary>A stable counting sort. Missing points have the slot past the table's end, and so come last.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void SortBySlot()
    {
        int count = source.Count;
        int size = layout.TableSize;
        int* starts = table.Reserve(size + 1);
        int* slots = slotOfTrajectory;
        int* trajectories = Trajectories;
        NativeMemory.Clear(starts, (nuint)(size + 1) * sizeof(int));
        for (int i = 0; i < count; i++)
            starts[slots[i]]++;

        // Running totals give each slot's end, and filling it backwards leaves its start.
        int total = 0;
        for (int slot = 0; slot <= size; slot++)
        {
            total += starts[slot];
            starts[slot] = total;
        }

        for (int i = count - 1; i >= 0; i--)
        {
            int place = --starts[slots[i]];
            trajectories[place] = i;
        }

        Count = starts[size];
    }

    /// <summary>Gives each point that is present its slot and its coordinates.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void CopyInOrder(double* positions)
    {
        int present = Count;
        int dimensions = Dimensions;
        long stride = Stride;
        int* trajectories = Trajectories;
        int* slots = slotOfTrajectory;
        int* sortedSlots = slotOfPoint;
        double* coordinates = Coordinates;
        for (int point = 0; point < present; point++)
        {
            long trajectory = trajectories[point];
            sortedSlots[point] = slots[trajectory];
            for (int axis = 0; axis < dimensions; axis++)
                coordinates[(axis * stride) + point] = positions[(trajectory * dimensions) + axis];
        }
    }
}
