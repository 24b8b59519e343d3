using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Maps points to the slots of a cell table. Up to three coordinates are divided: two into strips one radius wide, and
/// one finely, so that a point's candidates are 1, 3 or 9 short runs of adjacent slots. The slot is a linear function
/// of the cell numbers modulo the table's size. That keeps runs adjacent and the table small however far the points
/// spread; distant cells may share a slot, which only adds candidates.
/// </summary>
internal sealed class CellLayout
{
    /// <summary>The fine axis has this many cells to a radius.</summary>
    public const int FineReach = 4;
    public const int RunLength = (2 * FineReach) + 1;
    public const int MostRuns = StripsAcross * StripsAcross;

    /// <summary>A point's own strip, and one on each side.</summary>
    private const int StripsAcross = 3;
    private const int MostAxes = 3;

    private const int SmallestTable = 1024;
    private const int LargestTable = 1 << 30;

    /// <summary>Every cell gets a slot of its own if that takes no more than this many slots per point.</summary>
    private const double MostSlotsPerPoint = 8;

    /// <summary>Otherwise the cells share this many.</summary>
    private const double SharedSlotsPerPoint = 4;

    /// <summary>Powers of this spread a lattice evenly over the table, and keep the nine runs apart.</summary>
    private const double InversePlasticNumber = 0.7548776662466927;

    /// <summary>The fine axis, then the strip axes. An unused one is default, and puts every point in cell 0.</summary>
    private readonly CellAxis[] axes = new CellAxis[MostAxes];

    public CellLayout(ReadOnlySpan<double> points, int dimensions, Geometry geometry, double radius)
    {
        int used = FitAxes(new CoordinateSample(points, dimensions), geometry, radius);
        TableSize = LayOutTable(used, points.Length / dimensions);

        int runs = 1;
        for (int stripAxis = 1; stripAxis < used; stripAxis++)
            runs *= StripsAcross;
        RunOffsets = new int[runs];
        for (int run = 0; run < runs; run++)
        {
            long toStrip = (SecondStep(run) * axes[1].Stride) + (ThirdStep(run) * axes[2].Stride);
            RunOffsets[run] = (int)(toStrip - FineReach);
        }
    }

    /// <summary>A power of two.</summary>
    public int TableSize { get; }

    /// <summary>From a point's slot to the first slot of each run, away from periodic seams.</summary>
    public int[] RunOffsets { get; }

    /// <summary>Writes each point's slot, or <see cref="TableSize"/> for a missing point.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public unsafe void Assign(double* points, int count, int dimensions, int* slots)
    {
        CellAxis fine = axes[0];
        CellAxis second = axes[1];
        CellAxis third = axes[2];
        int size = TableSize;
        double* point = points;
        for (int i = 0; i < count; i++)
        {
            long slot = fine.CellOf(point[fine.Coordinate]);
            slot += second.Stride * second.CellOf(point[second.Coordinate]);
            if (third.Stride != 0)
                slot += third.Stride * third.CellOf(point[third.Coordinate]);
            slots[i] = double.IsNaN(point[0]) ? size : (int)slot & (size - 1);
            point += dimensions;
        }
    }

    /// <summary>
    /// For a point near a periodic seam, writes the runs around it as (first slot, length) and returns their number,
    /// at most twice <see cref="MostRuns"/>; they may overlap. Returns 0 for any other point.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    public unsafe int RunsAtSeam(double* point, long stride, (int First, int Length)* runs)
    {
        CellAxis fine = axes[0];
        CellAxis second = axes[1];
        CellAxis third = axes[2];
        long x = fine.CellOf(point[fine.Coordinate * stride]);
        long y = second.CellOf(point[second.Coordinate * stride]);
        long z = third.CellOf(point[third.Coordinate * stride]);
        if (!fine.IsAtSeam(x) && !second.IsAtSeam(y) && !third.IsAtSeam(z))
            return 0;

        // A run that crosses the fine axis's seam goes on from cell 0 of its strip.
        long first = fine.Wrapped(x - FineReach);
        int beforeSeam = fine.CellsAround > 0 ? (int)Math.Min(RunLength, fine.CellsAround - first) : RunLength;
        int count = 0;
        for (int run = 0; run < RunOffsets.Length; run++)
        {
            long strip = second.Stride * second.Wrapped(y + SecondStep(run));
            strip += third.Stride * third.Wrapped(z + ThirdStep(run));
            runs[count++] = ((int)(strip + first) & (TableSize - 1), beforeSeam);
            if (beforeSeam < RunLength)
                runs[count++] = ((int)strip & (TableSize - 1), RunLength - beforeSeam);
        }

        return count;
    }

    /// <summary>From a point's strip to that of a run, along the second axis: −1, 0 or 1.</summary>
    private static int SecondStep(int run) => (run % StripsAcross) - 1;

    /// <summary>The same along the third axis.</summary>
    private static int ThirdStep(int run) => (run / StripsAcross) - 1;

    /// <summary>Returns how many axes are used.</summary>
    private int FitAxes(CoordinateSample sample, Geometry geometry, double radius)
    {
        int used = 0;
        foreach (int coordinate in sample.BestCoordinatesFirst(MostAxes, radius))
        {
            int reach = used == 0 ? FineReach : 1;
            CellAxis? axis = CellAxis.Fit(coordinate, sample[coordinate], geometry.PeriodOf(coordinate), radius, reach);
            if (axis is not null)
                axes[used++] = axis.Value;
            if (used == MostAxes)
                break;
        }

        return used;
    }

    /// <summary>Gives the axes their strides, and returns the table's size.</summary>
    private int LayOutTable(int used, int points)
    {
        double cells = 1;
        for (int i = 0; i < used; i++)
        {
            axes[i] = axes[i] with { Stride = (long)cells };
            cells *= axes[i].CellsOccupied;
        }

        if (cells <= Math.Clamp(MostSlotsPerPoint * points, SmallestTable, LargestTable))
            return TableSizeFor(cells);

        int size = TableSizeFor(SharedSlotsPerPoint * points);
        for (int i = 1; i < used; i++)
        {
            long oddStride = (long)(size * Math.Pow(InversePlasticNumber, i)) | 1;
            axes[i] = axes[i] with { Stride = oddStride };
        }

        return size;
    }

    private static int TableSizeFor(double slots) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(slots, SmallestTable, LargestTable));
}
