namespace SpaceTimeDsl.Numerics;

/// <summary>
/// A smooth line round points in the plane, as one radius on each of some rays from their mean. It cannot cross
/// itself. The rays are evenly spread on the ellipse of the points' covariance, so a long shape's ends get their share.
/// </summary>
internal sealed class StarShape
{
    private const int FewestRays = 40;
    private const int MostRays = 128;

    /// <summary>In spacings, how far outside the outer points the line is meant to run.</summary>
    private const double Margin = 0.5;

    /// <summary>In spacings, how near smoothing may bring the line to a point.</summary>
    private const double LeastMargin = 0.15;

    /// <summary>In spacings, how far smoothing may fill a hollow.</summary>
    private const double MostSwelling = 0.5;

    /// <summary>In spacings, the radius of a ball that does not slip between neighbours.</summary>
    private const double SmallestBall = 3;

    /// <summary>The same in gaps between rays, so that the balls on neighbouring rays overlap.</summary>
    private const double GapsPerBall = 2;

    private const int SmoothingPasses = 6;

    private readonly PlanePoint centre;
    private readonly PlanePoint[] offsets;
    private readonly double spacing;

    /// <summary>The columns of the covariance's Cholesky factor, which maps the unit circle to the ellipse.</summary>
    private readonly PlanePoint firstAxis;
    private readonly PlanePoint secondAxis;

    /// <summary>From the centre to the ellipse. Radii are multiples of these.</summary>
    private readonly PlanePoint[] rays;

    private StarShape(PlanePoint[] points, double spacing)
    {
        this.spacing = spacing;
        centre = new(points.Average(point => point.X), points.Average(point => point.Y));
        offsets = Array.ConvertAll(points, point => point - centre);

        // Each point stands for a square, whose own variance gives points in a row some width.
        double ownVariance = spacing * spacing / 12;
        double xx = offsets.Average(offset => offset.X * offset.X) + ownVariance;
        double xy = offsets.Average(offset => offset.X * offset.Y);
        double yy = offsets.Average(offset => offset.Y * offset.Y) + ownVariance;
        firstAxis = new(Math.Sqrt(xx), xy / Math.Sqrt(xx));
        secondAxis = new(0, Math.Sqrt(yy - (firstAxis.Y * firstAxis.Y)));

        // A disc of n points has a rim of 3.5 √n spacings, so the rays are about two spacings apart there.
        rays = new PlanePoint[Math.Clamp((int)(2 * Math.Sqrt(points.Length)), FewestRays, MostRays)];
        for (int ray = 0; ray < Rays; ray++)
        {
            (double sin, double cos) = double.SinCosPi(2.0 * ray / Rays);
            rays[ray] = (cos * firstAxis) + (sin * secondAxis);
        }
    }

    private int Rays => rays.Length;

    /// <summary>Anticlockwise. Null if the points' mean lies outside them, as a crescent's does.</summary>
    public static PlanePoint[]? Around(PlanePoint[] points, double spacing)
    {
        var star = new StarShape(points, spacing);
        if (star.RolledRadii() is not double[] radii)
            return null;

        double[] greatest = [.. radii.Select((radius, i) => radius + (MostSwelling * spacing / star.rays[i].Length))];
        Wedged[] wedged = Array.ConvertAll(star.offsets, star.BetweenRays);
        for (int pass = 0; pass < SmoothingPasses; pass++)
            radii = Holding(wedged, star.Smoothed(radii, greatest));
        return [.. star.rays.Select((ray, i) => star.centre + (radii[i] * ray))];
    }

    private double[] Smoothed(double[] radii, double[] greatest)
    {
        double[] smoothed = new double[Rays];
        for (int ray = 0; ray < Rays; ray++)
        {
            double beside = radii[(ray + 1) % Rays] + radii[(ray + Rays - 1) % Rays];
            smoothed[ray] = Math.Min(greatest[ray], (radii[ray] / 2) + (beside / 4));
        }

        return smoothed;
    }

    /// <summary>
    /// A ball comes in along each ray until it meets a point. The line runs a margin inside the balls.
    /// </summary>
    private double[]? RolledRadii()
    {
        // A uniform ellipse's half axis is twice its standard deviation.
        double widestGap = 2 * rays.Max(ray => ray.Length) * Math.Tau / Rays;
        double ball = Math.Max(SmallestBall * spacing, GapsPerBall * widestGap);
        PlanePoint[] directions = Array.ConvertAll(rays, ray => 1 / ray.Length * ray);
        double[] stops = Array.ConvertAll(directions, direction => Stop(direction, ball));
        double shrunk = ball - (Margin * spacing);
        if (stops.Min() <= shrunk)
            return null;

        PlanePoint[] balls = [.. directions.Select((direction, ray) => stops[ray] * direction)];
        return [.. directions.Select((direction, ray) => Entry(direction, balls, shrunk) / rays[ray].Length)];
    }

    /// <summary>How far out a ball's centre is when it first touches a point.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private double Stop(PlanePoint direction, double ball)
    {
        double furthest = 0;
        foreach (PlanePoint offset in offsets)
        {
            double aside = direction.Cross(offset);
            if (Math.Abs(aside) < ball)
                furthest = Math.Max(furthest, direction.Dot(offset) + Math.Sqrt((ball * ball) - (aside * aside)));
        }

        return furthest;
    }

    /// <summary>How far a ray goes before it enters a ball.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static double Entry(PlanePoint direction, PlanePoint[] balls, double radius)
    {
        double nearest = double.PositiveInfinity;
        foreach (PlanePoint ball in balls)
        {
            double ahead = direction.Dot(ball);
            double aside = direction.Cross(ball);
            if (ahead > 0 && Math.Abs(aside) < radius)
                nearest = Math.Min(nearest, ahead - Math.Sqrt((radius * radius) - (aside * aside)));
        }

        return nearest;
    }

    /// <summary>Of a point that is moved outwards by the least margin.</summary>
    private Wedged BetweenRays(PlanePoint offset)
    {
        double first = offset.X / firstAxis.X;
        double second = (offset.Y - (first * firstAxis.Y)) / secondAxis.Y;
        int before = (int)(Rays * (1 + (double.Atan2Pi(second, first) / 2))) % Rays;
        int after = (before + 1) % Rays;
        PlanePoint moved = (1 + (LeastMargin * spacing / Math.Max(spacing, offset.Length))) * offset;

        // Cramer's rule.
        double determinant = rays[before].Cross(rays[after]);
        return new(before, after, moved.Cross(rays[after]) / determinant, rays[before].Cross(moved) / determinant);
    }

    /// <summary>Moves out each chord that leaves a point outside.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static double[] Holding(Wedged[] points, double[] radii)
    {
        double[] held = [.. radii];
        foreach (Wedged point in points)
        {
            double before = RadiusToHold(point.AlongBefore, point.AlongAfter, radii[point.After]);
            double after = RadiusToHold(point.AlongAfter, point.AlongBefore, radii[point.Before]);
            held[point.Before] = Math.Max(held[point.Before], before);
            held[point.After] = Math.Max(held[point.After], after);
        }

        return held;
    }

    /// <summary>
    /// The point a u + b v is on the chord from r u to s v if a/r + b/s = 1. This is r, once s is at least a + b; so
    /// neither end need lie further out than the point does.
    /// </summary>
    private static double RadiusToHold(double a, double b, double s) => s > a + b ? a * s / (s - b) : a + b;

    /// <summary>A point as a sum of multiples of the two rays on either side of it.</summary>
    private readonly record struct Wedged(int Before, int After, double AlongBefore, double AlongAfter);
}
