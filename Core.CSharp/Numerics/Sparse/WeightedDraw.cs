namespace SpaceTimeDsl.Numerics;

/// <summary>Draws entries of a distributed vector in proportion to their weights, until those change.</summary>
/// <param name="share">Who holds which entries.</param>
/// <param name="weights">Those of the entries held here; none is negative.</param>
/// <param name="sumsByRank">The sum of each rank's weights.</param>
internal sealed class WeightedDraw(RowShare share, double[] weights, double[] sumsByRank)
{
    public double TotalWeight { get; } = sumsByRank.Sum();

    /// <summary>The entry at which the running sum of the weights passes a fraction of their total.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public Location At(double fraction)
    {
        double remaining = TotalWeight * fraction;
        int lastWithWeight = Array.FindLastIndex(sumsByRank, sum => sum > 0);
        int holder = 0;
        while (holder < lastWithWeight && remaining >= sumsByRank[holder])
        {
            remaining -= sumsByRank[holder];
            holder++;
        }

        if (holder != share.Team.Rank)
            return new(null);

        // Whatever rounding leaves over goes to the last entry.
        int last = share.Count - 1;
        for (int index = 0; index < last; index++)
        {
            remaining -= weights[index];
            if (remaining < 0)
                return new(index);
        }

        return new(last);
    }
}
