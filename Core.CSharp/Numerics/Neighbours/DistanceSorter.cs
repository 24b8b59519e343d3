namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Sorts points by their squared distances. A short list is sorted by counting, for each, those that are nearer: more
/// comparisons, but eight at once and with no branch to mispredict. One per thread.
/// </summary>
internal sealed class DistanceSorter
{
    /// <summary>A power of two.</summary>
    private const int LongestShortList = 64;

    private readonly long[] keys = new long[LongestShortList + Simd.Width];
    private readonly double[] unsortedDistances = new double[LongestShortList];
    private readonly int[] unsortedPoints = new int[LongestShortList];

    /// <summary>Distances within 2⁻⁴⁶ of each other may count as equal.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public void Sort(Span<double> squaredDistances, Span<int> points)
    {
        int count = points.Length;
        if (count > LongestShortList)
        {
            squaredDistances.Sort(points);
            return;
        }

        // Positive doubles order as their bits do. The place in the last bits makes all the keys differ.
        for (int i = 0; i < count; i++)
            keys[i] = (BitConverter.DoubleToInt64Bits(squaredDistances[i]) & -LongestShortList) + i;
        Vector512.Create(long.MaxValue).CopyTo(keys, count);
        squaredDistances.CopyTo(unsortedDistances);
        points.CopyTo(unsortedPoints);

        for (int first = 0; first < count; first += Simd.Width)
        {
            Vector512<long> own = Vector512.Create(keys, first);
            Vector512<long> nearer = Vector512<long>.Zero;
            foreach (long other in keys.AsSpan(0, count))
                nearer -= Vector512.LessThan(Vector512.Create(other), own);
            for (int lane = 0; lane < Math.Min(Simd.Width, count - first); lane++)
            {
                int place = (int)nearer[lane];
                squaredDistances[place] = unsortedDistances[first + lane];
                points[place] = unsortedPoints[first + lane];
            }
        }
    }
}
