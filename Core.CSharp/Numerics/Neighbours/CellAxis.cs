namespace SpaceTimeDsl.Numerics;

/// <summary>One axis of the search grid.</summary>
/// <param name="Coordinate">Which coordinate of a point it divides.</param>
/// <param name="Reach">Neighbours lie within this many cells of each other.</param>
/// <param name="Origin">Where cell 0 starts.</param>
/// <param name="CellsPerLength">The reciprocal of a cell's width.</param>
/// <param name="CellsAround">The number of cells around a periodic axis; 0 for an open one.</param>
/// <param name="CellsOccupied">About how many cells the data spans.</param>
internal readonly record struct CellAxis(
    int Coordinate,
    int Reach,
    double Origin,
    double CellsPerLength,
    long CellsAround,
    double CellsOccupied
)
{
    /// <summary>Cell numbers are clamped here, where their rounding error is well below <see cref="Margin"/>.</summary>
    private const double FarthestCell = 1L << 40;

    /// <summary>Cells are this much wider than needed, so that rounding cannot put a neighbour out of reach.</summary>
    private const double Margin = 1.001;

    /// <summary>The data's range is taken to be this much wider than a sample's.</summary>
    private const double RangeOverSample = 1.1;

    /// <summary>How far apart in the cell table two adjacent cells are.</summary>
    public long Stride { get; init; }

    /// <summary>An axis for points like the sample; null for a periodic one that is too short to divide.</summary>
    public static CellAxis? Fit(
        int coordinate,
        ReadOnlySpan<double> sortedSample,
        double period,
        double radius,
        int reach
    )
    {
        double width = radius * Margin / reach;
        if (period > 0)
        {
            double around = Math.Min(Math.Floor(period / width), FarthestCell);
            if (around <= 2 * reach)
                return null;
            return new(coordinate, reach, Origin: 0, around / period, (long)around, CellsOccupied: around);
        }

        // The median is an origin that outliers cannot drag away.
        double median = sortedSample[sortedSample.Length / 2];
        double range = RangeOverSample * (sortedSample[^1] - sortedSample[0]);
        double occupied = Math.Ceiling((range / width) + (2 * reach) + 1);
        return new(coordinate, reach, median, 1 / width, CellsAround: 0, occupied);
    }

    [MethodImpl(Simd.Inline)]
    public long CellOf(double value)
    {
        double last = CellsAround > 0 ? CellsAround - 1 : FarthestCell;
        double cells = (value - Origin) * CellsPerLength;
        double clamped = double.MaxNative(double.MinNative(cells, last), -FarthestCell);
        return double.ConvertToIntegerNative<long>(Math.Floor(clamped));
    }

    [MethodImpl(Simd.Inline)]
    public bool IsAtSeam(long cell) => CellsAround > 0 && (cell < Reach || cell >= CellsAround - Reach);

    /// <summary>Brings back a cell that is less than one turn off either end. An open axis has no turn.</summary>
    [MethodImpl(Simd.Inline)]
    public long Wrapped(long cell)
    {
        if (cell < 0)
            return cell + CellsAround;
        return cell < CellsAround ? cell : cell - CellsAround;
    }
}
