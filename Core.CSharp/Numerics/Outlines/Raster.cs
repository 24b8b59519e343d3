namespace SpaceTimeDsl.Numerics;

/// <summary>
/// A grid of nodes over the part of a sheet that some places reach, numbered row by row. Its lengths are those of the
/// geometry: radians on the sphere.
/// </summary>
internal sealed class Raster
{
    /// <summary>About the most nodes. More would add nothing to a drawing.</summary>
    private const int MostNodes = 1 << 17;

    private const int MostNodesInLine = 1 << 11;

    private readonly bool isSphere;

    /// <summary>Coordinates per unit of length; along a parallel, only at the equator.</summary>
    private readonly double scale;

    /// <param name="places">What to cover.</param>
    /// <param name="reach">How far beyond them.</param>
    /// <param name="finestStep">The step, unless that makes too many nodes.</param>
    /// <param name="sheet">Gives the periods and the poles.</param>
    public Raster(PlanePoint[] places, double reach, double finestStep, Sheet sheet)
    {
        isSphere = sheet.Geometry.IsSphere;
        scale = isSphere ? double.RadiansToDegrees(1) : 1;
        (double left, double width) = RasterAxis.Stretch(places.Select(place => place.X), sheet.Periods.X);
        (double bottom, double height) = RasterAxis.Stretch(places.Select(place => place.Y), sheet.Periods.Y);
        double reachX = Math.Max(ReachAlongRow(bottom, reach), ReachAlongRow(bottom + height, reach));
        double reachY = scale * reach;

        // Cells are square in the longest row.
        double longestRow = RowLength(Math.Clamp(0, bottom - reachY, bottom + height + reachY));
        double across = (width + (2 * reachX)) * longestRow / scale;
        double up = (height + (2 * reachY)) / scale;
        double affordable = Math.Max(Math.Sqrt(across / MostNodes * up), Math.Max(across, up) / MostNodesInLine);
        Step = Math.Max(finestStep, affordable);
        Columns = RasterAxis.Over(left - reachX, width + (2 * reachX), Step * scale / longestRow, sheet, 0);
        Rows = RasterAxis.Over(bottom - reachY, height + (2 * reachY), Step * scale, sheet, 1);
    }

    public RasterAxis Columns { get; }

    public RasterAxis Rows { get; }

    /// <summary>The longest distance between neighbouring nodes.</summary>
    public double Step { get; }

    public int Count => Columns.Count * Rows.Count;

    [MethodImpl(Simd.Inline)]
    public int Node(int column, int row) => (Rows.Node(row) * Columns.Count) + Columns.Node(column);

    public int NodeAt(PlanePoint place) =>
        Node((int)Math.Round(Columns.InSteps(place.X)), (int)Math.Round(Rows.InSteps(place.Y)));

    /// <summary>The area that a node of a row stands for.</summary>
    public double AreaIn(int row) => Columns.Step * Rows.Step * RowLength(Rows.At(row)) / (scale * scale);

    /// <summary>Whether a row is one point of the sphere.</summary>
    public bool IsPole(int row) => isSphere && Columns.Wraps && Math.Abs(Rows.At(row)) > Sheet.Pole - (Rows.Step / 2);

    /// <summary>Whether the raster ends at a node, though the sheet goes on.</summary>
    public bool IsEnd(int column, int row) =>
        (!Columns.Wraps && (column == 0 || column == Columns.Cells))
        || (!Rows.Wraps && (row == 0 || row == Rows.Cells) && !IsPole(row));

    /// <summary>At each node within reach of a place, lowers a squared distance to that from the place.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public void Approach(PlanePoint place, double reach, double[] squaredDistances)
    {
        double x = Columns.InSteps(place.X);
        double y = Rows.InSteps(place.Y);
        (int firstColumn, int lastColumn) = Columns.Near(x, ReachAlongRow(place.Y, reach));
        (int firstRow, int lastRow) = Rows.Near(y, scale * reach);
        for (int row = firstRow; row <= lastRow; row++)
        {
            // The haversine formula: chord² = chord(Δφ)² + cos φ₁ cos φ₂ chord(Δλ)².
            double up = SquaredChord((row - y) * Rows.Step);
            double narrowing = RowLength(place.Y) * RowLength(Rows.At(row));
            for (int column = firstColumn; column <= lastColumn; column++)
            {
                double squared = up + (narrowing * SquaredChord((column - x) * Columns.Step));
                int node = Node(column, row);
                if (squared <= reach * reach && squared < squaredDistances[node])
                    squaredDistances[node] = squared;
            }
        }
    }

    /// <summary>As a share of the equator's; 1 off the sphere.</summary>
    private double RowLength(double y) => isSphere ? double.CosPi(y / 180) : 1;

    private double SquaredChord(double difference)
    {
        double chord = isSphere ? 2 * double.SinPi(difference / Sheet.FullCircle) : difference;
        return chord * chord;
    }

    /// <summary>No less than the difference in the first coordinate to anything within reach.</summary>
    private double ReachAlongRow(double y, double reach)
    {
        if (!isSphere)
            return reach;
        double shortestRow = RowLength(Math.Min(Sheet.Pole, Math.Abs(y) + (scale * reach)));
        return Math.Min(Sheet.FullCircle / 2, scale * reach / Math.Abs(shortestRow));
    }
}
