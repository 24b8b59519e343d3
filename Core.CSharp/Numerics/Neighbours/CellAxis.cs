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
    /// <summary>Cell numbers are clamped here, where their rounding error is still well below <see cref="Margin"/>.</summary>
    private const double FarthestCell = 1L << 40;

    private const double Margin = 1.001;

    /// <summary>How far apart in the cell table two adjacent cells are.</summary>
    public long Stride { get; init; }

    /// <summary>An axis for points like the sorted sample; null for a periodic one that is too short to divide.</summary>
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
            return around > 2 * reach ? new(coordinate, reach, 0, around / period, (long)around, around) : null;
        }

        // The median is an origin that outliers cannot drag away, and the sample's range falls a little short of the data's.
        double occupied = (1.1 * (sortedSample[^1] - sortedSample[0]) / width) + (2 * reach) + 1;
        return new(coordinate, reach, sortedSample[sortedSample.Length / 2], 1 / width, 0, Math.Ceiling(occupied));
    }

    [MethodImpl(Simd.Inline)]
    public long CellOf(double value)
    {
        double last = CellsAround > 0 ? CellsAround - 1 : FarthestCell;
        return double.ConvertToIntegerNative<long>(
            Math.Floor(double.MaxNative(double.MinNative((value - Origin) * CellsPerLength, last), -FarthestCell))
        );
    }

    [MethodImpl(Simd.Inline)]
    public bool IsAtSeam(long cell) => CellsAround > 0 && (cell < Reach || cell >= CellsAround - Reach);

    public long Wrapped(long cell) =>
        CellsAround == 0 ? cell
        : cell < 0 ? cell + CellsAround
        : cell >= CellsAround ? cell - CellsAround
        : cell;
}
