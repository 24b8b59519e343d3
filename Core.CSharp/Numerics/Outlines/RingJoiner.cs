namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Closes the arcs of a cut border into rings, and gives each hole to its piece. The set lies to the left of an arc, so
/// from the arc's end its edge goes on anticlockwise along the sheet's rim, to the next arc that starts there.
/// </summary>
internal static class RingJoiner
{
    private const int Sides = 4;

    public static SetOutline Join(List<PlanePoint[]> wholeLoops, List<PlanePoint[]> arcs, Sheet sheet)
    {
        List<OutlineRing> rings = [.. wholeLoops.Select(loop => RingOf([.. loop.Select(point => (point, false))]))];

        // If nothing crosses the rim, the set has all of it or none: all, unless the outermost loop encloses the set.
        bool isRimInside = arcs.Count == 0 && rings.MaxBy(ring => Math.Abs(ring.Area)) is null or { Area: < 0 };
        if (isRimInside)
            rings.Add(RingOf([.. Enumerable.Range(0, Sides).Select(side => (StartOf(side, sheet), true))]));

        bool[] isUsed = new bool[arcs.Count];
        for (int first = 0; first < arcs.Count; first++)
        {
            if (!isUsed[first])
                rings.Add(Follow(first, arcs, isUsed, sheet));
        }

        return Nested(rings);
    }

    private static OutlineRing Follow(int first, List<PlanePoint[]> arcs, bool[] isUsed, Sheet sheet)
    {
        List<(PlanePoint Point, bool IsCut)> corners = [];
        int arc = first;
        while (!isUsed[arc])
        {
            isUsed[arc] = true;
            corners.AddRange(arcs[arc][..^1].Select(point => (point, false)));
            corners.Add((arcs[arc][^1], true));

            (int Side, double Along) end = OnRim(arcs[arc][^1], sheet);
            (int Sides, double Along) WayTo(int next) => WayRound(end, OnRim(arcs[next][0], sheet));
            arc = Enumerable.Range(0, arcs.Count).MinBy(WayTo);
            for (int turn = 1; turn <= WayTo(arc).Sides; turn++)
                corners.Add((StartOf((end.Side + turn) % Sides, sheet), true));
        }

        return RingOf(corners);
    }

    /// <summary>The corners that the way passes, and where it ends on its last side. Nearer ways sort first.</summary>
    private static (int Sides, double Along) WayRound((int Side, double Along) from, (int Side, double Along) to)
    {
        bool isBehind = to.Side == from.Side && to.Along < from.Along;
        return (isBehind ? Sides : (to.Side - from.Side + Sides) % Sides, to.Along);
    }

    /// <summary>Sides count anticlockwise from the bottom, and the place along each rises in that direction.</summary>
    private static (int Side, double Along) OnRim(PlanePoint point, Sheet sheet)
    {
        if (point.X == sheet.Greatest.X)
            return (1, point.Y);
        if (point.X == sheet.Least.X)
            return (3, -point.Y);
        return point.Y == sheet.Least.Y ? (0, point.X) : (2, -point.X);
    }

    private static PlanePoint StartOf(int side, Sheet sheet) =>
        new(side is 1 or 2 ? sheet.Greatest.X : sheet.Least.X, side is 2 or 3 ? sheet.Greatest.Y : sheet.Least.Y);

    /// <summary>Leaves out the edges that rounding has shrunk to nothing.</summary>
    private static OutlineRing RingOf(List<(PlanePoint Point, bool IsCut)> corners)
    {
        var kept = corners.Where((corner, i) => corner.Point != corners[(i + 1) % corners.Count].Point).ToArray();
        return new(Array.ConvertAll(kept, corner => corner.Point), Array.ConvertAll(kept, corner => corner.IsCut));
    }

    /// <summary>A hole belongs to the smallest piece that encloses it. The largest piece comes first.</summary>
    private static SetOutline Nested(List<OutlineRing> rings)
    {
        OutlineRing[] exteriors = [.. rings.Where(ring => ring.Area > 0).OrderByDescending(ring => ring.Area)];
        ILookup<int, OutlineRing> holes = rings
            .Where(ring => ring.Area < 0)
            .ToLookup(hole => Array.FindLastIndex(exteriors, exterior => exterior.Encloses(hole.Points[0])));
        return new([.. exteriors.Select((exterior, piece) => new OutlinePolygon(exterior, [.. holes[piece]]))]);
    }
}
