namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Cuts a border's loops where they leave the sheet, and rounds their points. Rounding is far finer than the border's
/// detail, and points keep clear of the seams, so that no ring comes to touch itself or another.
/// </summary>
internal sealed class SeamCutter
{
    /// <summary>The share of the detail by which points keep clear of a seam.</summary>
    private const double Clearance = 0.01;

    /// <summary>The decimals that are kept beyond those of the detail.</summary>
    private const int ExtraDecimals = 3;

    private readonly Sheet sheet;
    private readonly double clearance;
    private readonly int decimals;
    private readonly double powerOfTen;
    private readonly List<PlanePoint[]> wholeLoops = [];
    private readonly List<PlanePoint[]> arcs = [];

    private SeamCutter(Sheet sheet, double detail)
    {
        this.sheet = sheet;
        clearance = Clearance * detail;
        decimals = ExtraDecimals - (int)Math.Floor(Math.Log10(detail));
        powerOfTen = Math.Pow(10, Math.Abs(decimals));
    }

    public static SetOutline Cut(Border border, Sheet sheet)
    {
        var cutter = new SeamCutter(sheet, border.Detail);
        foreach (PlanePoint[] loop in border.Loops)
            cutter.Add(loop);
        return RingJoiner.Join(cutter.wholeLoops, cutter.arcs, sheet);
    }

    private void Add(PlanePoint[] loop)
    {
        PlanePoint[] points = Array.ConvertAll(loop, point => new PlanePoint(Placed(point.X, 0), Placed(point.Y, 1)));
        List<List<PlanePoint>> runs = [new()];
        for (int i = 0; i < points.Length; i++)
        {
            runs[^1].Add(points[i]);
            AddCrossings(points[i], points[(i + 1) % points.Length], runs);
        }

        if (runs.Count == 1)
        {
            wholeLoops.Add(points);
            return;
        }

        // The loop began in the middle of an arc.
        runs[^1].AddRange(runs[0]);
        arcs.AddRange(runs.Skip(1).Select(run => run.ToArray()));
    }

    /// <summary>Ends the last run at each seam that a step crosses, and starts another on the opposite side.</summary>
    private void AddCrossings(PlanePoint from, PlanePoint to, List<List<PlanePoint>> runs)
    {
        var step = new PlanePoint(sheet.Step(from.X, to.X, 0), sheet.Step(from.Y, to.Y, 1));
        double[] shares = [ShareToSeam(from, to, step, 0), ShareToSeam(from, to, step, 1)];
        int first = shares[1] < shares[0] ? 1 : 0;
        int second = 1 - first;
        if (double.IsInfinity(shares[first]))
            return;

        AddCrossing(first, step, from[second] + (shares[first] * step[second]), runs);
        if (double.IsFinite(shares[second]))
            AddCrossing(second, step, to[first] - ((1 - shares[second]) * step[first]), runs);
    }

    /// <summary>How much of a step lies before the seam of an axis; infinite if it does not cross that.</summary>
    private double ShareToSeam(PlanePoint from, PlanePoint to, PlanePoint step, int axis)
    {
        if (sheet.Periods[axis] == 0 || step[axis] * (to[axis] - from[axis]) >= 0)
            return double.PositiveInfinity;
        double seam = step[axis] > 0 ? sheet.Greatest[axis] : sheet.Least[axis];
        return (seam - from[axis]) / step[axis];
    }

    private void AddCrossing(int axis, PlanePoint step, double along, List<List<PlanePoint>> runs)
    {
        double placed = Rounded(ClearOfSeams(along, 1 - axis));
        PlanePoint On(PlanePoint side) => axis == 0 ? new(side.X, placed) : new(placed, side.Y);
        runs[^1].Add(On(step[axis] > 0 ? sheet.Greatest : sheet.Least));
        runs.Add([On(step[axis] > 0 ? sheet.Least : sheet.Greatest)]);
    }

    private double Placed(double value, int axis)
    {
        if (sheet.Periods[axis] > 0)
            value = sheet.Least[axis] + Geometry.Wrap(value - sheet.Least[axis], sheet.Periods[axis]);
        return Rounded(ClearOfSeams(value, axis));
    }

    private double ClearOfSeams(double value, int axis) =>
        Math.Clamp(value, sheet.Least[axis] + clearance, sheet.Greatest[axis] - clearance);

    /// <summary>
    /// Powers of ten are exact and their inverses are not, so this gives the numbers that print short.
    /// </summary>
    private double Rounded(double value) =>
        decimals >= 0 ? Math.Round(value * powerOfTen) / powerOfTen : Math.Round(value / powerOfTen) * powerOfTen;
}
