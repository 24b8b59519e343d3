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
    public const int FineReach = 4,
        RunLength = (2 * FineReach) + 1,
        MostRuns = 9;

    private const int SampleSize = 64,
        SmallestTable = 1024,
        LargestTable = 1 << 30;

    /// <summary>The fine axis, then the strip axes. An unused one is default, and puts every point in cell 0.</summary>
    private readonly CellAxis[] axes = new CellAxis[3];

    public CellLayout(ReadOnlySpan<double> points, int dimensions, Geometry geometry, double radius)
    {
        int count = points.Length / dimensions,
            used = 0;
        double[][] sample = SortedSample(points, dimensions);
        foreach (int coordinate in BestCoordinatesFirst(sample, radius))
        {
            if (
                used < axes.Length
                && CellAxis.Fit(
                    coordinate,
                    sample[coordinate],
                    geometry.PeriodOf(coordinate),
                    radius,
                    used == 0 ? FineReach : 1
                )
                    is CellAxis axis
            )
            {
                axes[used++] = axis;
            }
        }

        double cells = 1;
        for (int i = 0; i < used; cells *= axes[i++].CellsOccupied)
            axes[i] = axes[i] with { Stride = (long)cells };
        bool fits = cells <= Math.Clamp(8.0 * count, SmallestTable, LargestTable);
        TableSize = (int)
            BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(fits ? cells : 4.0 * count, SmallestTable, LargestTable));
        for (int i = 1; i < used && !fits; i++)
        {
            // Powers of the plastic number's reciprocal spread a lattice evenly, and keep the nine runs apart.
            axes[i] = axes[i] with { Stride = (long)(TableSize * Math.Pow(0.7548776662466927, i)) | 1 };
        }

        RunOffsets = new int[
            used <= 1 ? 1
            : used == 2 ? 3
            : MostRuns
        ];
        for (int run = 0; run < RunOffsets.Length; run++)
        {
            RunOffsets[run] = (int)(
                (((run % 3) - 1) * axes[1].Stride) + (((run / 3) - 1) * axes[2].Stride) - FineReach
            );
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
        CellAxis fine = axes[0],
            second = axes[1],
            third = axes[2];
        int size = TableSize;
        for (int i = 0; i < count; i++, points += dimensions)
        {
            long slot =
                fine.CellOf(points[fine.Coordinate]) + (second.Stride * second.CellOf(points[second.Coordinate]));
            if (third.Stride != 0)
                slot += third.Stride * third.CellOf(points[third.Coordinate]);
            slots[i] = double.IsNaN(points[0]) ? size : (int)slot & (size - 1);
        }
    }

    /// <summary>
    /// For a point near a periodic seam, writes the runs around it as (first slot, length) and returns their number,
    /// at most twice <see cref="MostRuns"/>; they may overlap. Returns 0 for any other point.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    public unsafe int RunsAtSeam(double* point, long stride, (int First, int Length)* runs)
    {
        CellAxis fine = axes[0],
            second = axes[1],
            third = axes[2];
        long x = fine.CellOf(point[fine.Coordinate * stride]),
            y = second.CellOf(point[second.Coordinate * stride]),
            z = third.CellOf(point[third.Coordinate * stride]);
        if (!fine.IsAtSeam(x) && !second.IsAtSeam(y) && !third.IsAtSeam(z))
            return 0;

        long first = fine.Wrapped(x - FineReach);
        int count = 0,
            beforeSeam = fine.CellsAround > 0 ? (int)Math.Min(RunLength, fine.CellsAround - first) : RunLength;
        for (int run = 0; run < RunOffsets.Length; run++)
        {
            long strip =
                (second.Stride * second.Wrapped(y + (run % 3) - 1)) + (third.Stride * third.Wrapped(z + (run / 3) - 1));
            runs[count++] = ((int)(strip + first) & (TableSize - 1), beforeSeam);
            if (beforeSeam < RunLength)
                runs[count++] = ((int)strip & (TableSize - 1), RunLength - beforeSeam);
        }

        return count;
    }

    /// <summary>Per coordinate, the sorted values of some points that are present.</summary>
    private static double[][] SortedSample(ReadOnlySpan<double> points, int dimensions)
    {
        int count = points.Length / dimensions,
            taken = 0;
        Span<int> chosen = stackalloc int[SampleSize];
        var random = new SeededRandom(0);
        for (int stratum = 0; stratum < SampleSize; stratum++)
        {
            int start = (int)((long)count * stratum / SampleSize),
                length = (int)((long)count * (stratum + 1) / SampleSize) - start;
            for (int tried = 0, first = random.Next(length); tried < length; tried++)
            {
                chosen[taken] = start + ((first + tried) % length);
                if (double.IsNaN(points[chosen[taken] * dimensions]))
                    continue;
                taken++;
                break;
            }
        }

        double[][] sample = new double[dimensions][];
        for (int coordinate = 0; coordinate < dimensions; coordinate++)
        {
            sample[coordinate] = new double[Math.Max(1, taken)];
            for (int i = 0; i < taken; i++)
                sample[coordinate][i] = points[(chosen[i] * dimensions) + coordinate];
            Array.Sort(sample[coordinate]);
        }

        return sample;
    }

    /// <summary>With more coordinates than axes, prefers those along which the fewest sampled pairs are close.</summary>
    private static int[] BestCoordinatesFirst(double[][] sample, double radius)
    {
        int[] order = new int[sample.Length],
            closePairs = new int[sample.Length];
        for (int coordinate = 0; coordinate < sample.Length; coordinate++)
        {
            order[coordinate] = coordinate;
            double[] values = sample[coordinate];
            for (int low = 0, high = 0; high < values.Length; closePairs[coordinate] += high++ - low)
            {
                while (values[high] - values[low] > radius)
                    low++;
            }
        }

        if (sample.Length > 3)
            Array.Sort(closePairs, order);
        return order;
    }
}
