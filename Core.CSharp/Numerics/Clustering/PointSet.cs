namespace SpaceTimeDsl.Numerics;

/// <summary>Points in a few dimensions. Each coordinate is a vector with an entry for every point.</summary>
/// <param name="Coordinates">Coordinate × point, for the points held here, padded with zeros to whole lanes.</param>
/// <param name="Space">Sums and searches over all the points.</param>
internal readonly record struct PointSet(double[][] Coordinates, VectorSpace Space)
{
    public int Dimensions => Coordinates.Length;

    public int HeldCount => Space.HeldCount;

    /// <summary>The length of an array with an item for each held point, padded as a coordinate is.</summary>
    public int PaddedCount => Simd.RoundUp(HeldCount);

    /// <summary>The coordinates of one point.</summary>
    public double[] PointAt(Location location) => Space.EntriesAt(location, Coordinates);

    /// <summary>‖x − centre‖² for as many points x as there are lanes.</summary>
    [MethodImpl(Simd.Inline)]
    public Lanes SquaredDistances(int firstPoint, ReadOnlySpan<double> centre)
    {
        Lanes sum = Lanes.Zero;
        for (int axis = 0; axis < centre.Length; axis++)
        {
            Lanes difference = Vector512.LoadUnsafe(ref Coordinates[axis][firstPoint]) - Vector512.Create(centre[axis]);
            sum = Vector512.MultiplyAddEstimate(difference, difference, sum);
        }

        return sum;
    }
}
