namespace SpaceTimeDsl.Numerics;

/// <summary>Evenly spaced nodes along one coordinate.</summary>
/// <param name="First">The coordinate of node 0.</param>
/// <param name="Step">From a node to the next.</param>
/// <param name="Count">The number of nodes.</param>
/// <param name="Period">That of the coordinate, or 0.</param>
/// <param name="Wraps">Whether the nodes go all the way round, so that the first follows the last.</param>
internal sealed record RasterAxis(double First, double Step, int Count, double Period, bool Wraps)
{
    /// <summary>The steps beyond what is covered: room for a blurred border to close.</summary>
    private const int Margin = 4;

    /// <summary>The intervals between nodes.</summary>
    public int Cells => Wraps ? Count : Count - 1;

    /// <summary>The shortest stretch that holds the values. Round a period, it leaves out their widest gap.</summary>
    public static (double Start, double Length) Stretch(IEnumerable<double> values, double period)
    {
        if (period == 0)
            return (values.Min(), values.Max() - values.Min());

        double[] sorted = [.. values.Select(value => Geometry.Wrap(value, period))];
        Array.Sort(sorted);
        double GapBefore(int i) => sorted[i] - (i > 0 ? sorted[i - 1] : sorted[^1] - period);
        int first = Enumerable.Range(0, sorted.Length).MaxBy(GapBefore);
        return (sorted[first], period - GapBefore(first));
    }

    /// <summary>Nodes about a step apart over a stretch and a margin, but not beyond a pole.</summary>
    public static RasterAxis Over(double start, double length, double step, Sheet sheet, int axis)
    {
        double period = sheet.Periods[axis];
        double first = start - (Margin * step);
        double last = start + length + (Margin * step);
        if (period > 0 && last - first >= period)
        {
            int count = Math.Max(2 * Margin, (int)Math.Ceiling(period / step));
            return new(sheet.Least[axis] + (period / count / 2), period / count, count, period, Wraps: true);
        }

        if (period == 0)
        {
            first = Math.Max(first, sheet.Least[axis]);
            last = Math.Min(last, sheet.Greatest[axis]);
        }

        int cells = (int)Math.Ceiling((last - first) / step);
        return new(first, (last - first) / cells, cells + 1, period, Wraps: false);
    }

    public double At(double node) => First + (node * Step);

    /// <summary>A coordinate in steps from the first node; of a periodic one, the copy nearest the middle.</summary>
    public double InSteps(double value)
    {
        double fromMiddle = value - At(Count / 2.0);
        return (Count / 2.0) + ((Period > 0 ? Math.IEEERemainder(fromMiddle, Period) : fromMiddle) / Step);
    }

    /// <summary>The node of any number: round the axis if it wraps, and otherwise the nearest.</summary>
    [MethodImpl(Simd.Inline)]
    public int Node(int number)
    {
        if (number >= 0 && number < Count)
            return number;
        return Wraps ? ((number % Count) + Count) % Count : Math.Clamp(number, 0, Count - 1);
    }

    /// <summary>The numbers, for <see cref="Node"/>, of the nodes within reach of a place given in steps.</summary>
    public (int First, int Last) Near(double place, double reach)
    {
        double steps = Math.Min(reach / Step, Wraps ? Count / 2.0 : Count);
        int first = (int)Math.Ceiling(place - steps);
        int last = (int)Math.Floor(place + steps);
        return Wraps ? (first, last) : (Math.Max(first, 0), Math.Min(last, Count - 1));
    }
}
