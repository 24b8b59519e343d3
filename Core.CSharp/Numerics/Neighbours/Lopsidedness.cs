namespace SpaceTimeDsl.Numerics;

/// <summary>How far a point's neighbours lie to one side of it, which tells the edge of the data.</summary>
internal static class Lopsidedness
{
    /// <summary>Those that tie with the farthest are left out, since on a grid only some of them are listed.</summary>
    private const double BelowTie = 1 - 1e-9;

    /// <summary>
    /// The length of the mean unit vector to the neighbours: near 0 inside the data, 2/π on a straight edge in the
    /// plane and ½ on a flat face in space. The vector itself is left in <paramref name="inward"/>.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static double Of(PointTree tree, int point, Nearest nearest, Span<double> inward)
    {
        inward.Clear();
        int counted = 0;
        for (int i = 0; i < nearest.Count; i++)
        {
            double squared = nearest.SquaredDistances[i];
            if (squared == 0 || squared >= BelowTie * nearest.SquaredDistances[^1])
                continue;
            double inverseDistance = 1 / Math.Sqrt(squared);
            for (int axis = 0; axis < inward.Length; axis++)
                inward[axis] += inverseDistance * tree.Offset(point, nearest.Points[i], axis);
            counted++;
        }

        double squaredLength = 0;
        foreach (ref double coordinate in inward)
        {
            coordinate /= Math.Max(1, counted);
            squaredLength += coordinate * coordinate;
        }

        return Math.Sqrt(squaredLength);
    }
}
