namespace SpaceTimeDsl.Numerics;

/// <summary>A place in the first two coordinates.</summary>
internal readonly record struct PlanePoint(double X, double Y)
{
    public double this[int axis] => axis == 0 ? X : Y;

    public double Length => Math.Sqrt((X * X) + (Y * Y));

    public static PlanePoint operator +(PlanePoint a, PlanePoint b) => new(a.X + b.X, a.Y + b.Y);

    public static PlanePoint operator -(PlanePoint a, PlanePoint b) => new(a.X - b.X, a.Y - b.Y);

    public static PlanePoint operator *(double factor, PlanePoint a) => new(factor * a.X, factor * a.Y);

    public double Dot(PlanePoint other) => (X * other.X) + (Y * other.Y);

    /// <summary>Positive if the other lies to the left of this.</summary>
    public double Cross(PlanePoint other) => (X * other.Y) - (Y * other.X);
}

/// <summary>A closed line with the set on its left: anticlockwise round a piece, and clockwise round a hole.</summary>
/// <param name="Points">The first is not repeated at the end.</param>
/// <param name="IsCut">Per point, whether the edge to the next only follows a seam or a pole.</param>
internal sealed record OutlineRing(PlanePoint[] Points, bool[] IsCut)
{
    /// <summary>Negative for a hole.</summary>
    public double Area { get; } = AreaOf(Points);

    /// <summary>The shoelace formula, from the first point so that a distant origin costs no digits.</summary>
    public static double AreaOf(PlanePoint[] points)
    {
        double twice = 0;
        for (int i = 2; i < points.Length; i++)
            twice += (points[i - 1] - points[0]).Cross(points[i] - points[0]);
        return twice / 2;
    }

    /// <summary>Whether a ray from the place crosses the ring an odd number of times.</summary>
    public bool Encloses(PlanePoint place)
    {
        bool isInside = false;
        PlanePoint from = Points[^1];
        foreach (PlanePoint to in Points)
        {
            if (from.Y > place.Y != to.Y > place.Y)
                isInside ^= place.X < double.Lerp(from.X, to.X, (place.Y - from.Y) / (to.Y - from.Y));
            from = to;
        }

        return isInside;
    }

    /// <summary>
    /// The runs of edges that are not cuts. A ring without cuts gives one, which ends where it began.
    /// </summary>
    public IEnumerable<PlanePoint[]> Strokes()
    {
        int first = Array.IndexOf(IsCut, true) + 1;
        List<PlanePoint> stroke = [];
        for (int step = 0; step < Points.Length; step++)
        {
            int i = (first + step) % Points.Length;
            stroke.Add(Points[i]);
            if (!IsCut[i])
                continue;
            if (stroke.Count > 1)
                yield return [.. stroke];
            stroke.Clear();
        }

        if (stroke.Count > 0)
            yield return [.. stroke, stroke[0]];
    }
}

/// <summary>One connected piece of an outline.</summary>
internal sealed record OutlinePolygon(OutlineRing Exterior, OutlineRing[] Holes)
{
    /// <summary>The exterior, then the holes.</summary>
    public IEnumerable<OutlineRing> Rings => Holes.Prepend(Exterior);
}

/// <summary>Where a set lies in one slice, in the data's first two coordinates. Its pieces do not overlap.</summary>
internal sealed record SetOutline(OutlinePolygon[] Polygons)
{
    public static SetOutline None { get; } = new([]);

    public bool IsEmpty => Polygons.Length == 0;

    /// <summary>What a drawing fills, by the even-odd or the non-zero rule.</summary>
    public IEnumerable<OutlineRing> Rings => Polygons.SelectMany(polygon => polygon.Rings);

    /// <summary>What a drawing strokes: open lines that leave out the cuts.</summary>
    public IEnumerable<PlanePoint[]> Strokes => Rings.SelectMany(ring => ring.Strokes());
}
