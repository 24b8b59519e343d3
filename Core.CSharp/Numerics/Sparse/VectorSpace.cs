namespace SpaceTimeDsl.Numerics;

/// <summary>One entry of a distributed vector.</summary>
/// <param name="HeldIndex">Its index in the part held here, or null if it is held elsewhere.</param>
internal readonly record struct Location(int? HeldIndex);

/// <summary>
/// Vectors of one length, of which each rank holds the same consecutive part. Arguments are the parts held here, and
/// results are those for the whole vectors, with the same bits everywhere. So an algorithm that loops over the held
/// entries and takes its sums from here is the same for one process and for many.
/// </summary>
internal sealed class VectorSpace(RowShare share)
{
    private readonly Team team = share.Team;

    /// <summary>The length of a whole vector.</summary>
    public int Length => share.Total;

    /// <summary>The length of the part held here.</summary>
    public int HeldCount => share.Count;

    /// <summary>Where the part held here starts in the whole.</summary>
    public int FirstHeld => share.First;

    /// <summary>Vectors that this process holds whole.</summary>
    public static VectorSpace Whole(int length) => new(RowShare.Even(Team.Alone, length));

    /// <summary>The vectors that are left when each rank keeps only so many of its entries.</summary>
    public VectorSpace Subspace(int keptCount) => new(RowShare.Of(team, keptCount));

    /// <summary>
    /// The workers for independent tasks that each use this space. All ranks must ask for their sums in the same
    /// order, so in a team the tasks take turns.
    /// </summary>
    public Workers ForIndependentTasks(Workers workers) => team.IsAlone ? workers : new(1, workers.Cancellation);

    /// <summary>A sum over all entries, from that over the held ones.</summary>
    public double Sum(double heldSum) => team.Sum(heldSum);

    /// <summary>Turns several sums over the held entries into those over all.</summary>
    public void Sum(Span<double> heldSums) => team.Sum(heldSums);

    /// <summary>A maximum over all entries, from that over the held ones.</summary>
    public double Max(double heldMax) => team.Max(heldMax);

    public double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right) => team.Sum(VectorMath.Dot(left, right));

    /// <summary>The entry at an index of the whole vector.</summary>
    public Location Locate(int index) => new(share.Owns(index) ? index - share.First : null);

    /// <summary>The first of the largest entries, among those whose held index is eligible.</summary>
    public Location LocateLargest(double[] vector, Predicate<int>? isEligible = null)
    {
        int? best = null;
        double largest = double.NegativeInfinity;
        int count = HeldCount;
        for (int index = 0; index < count; index++)
        {
            if (vector[index] > largest && (isEligible is null || isEligible(index)))
            {
                best = index;
                largest = vector[index];
            }
        }

        return new(team.Leads(largest) ? best : null);
    }

    /// <summary>The first entry that has at least a positive magnitude; 0 if none has.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public double FirstReaching(double[] vector, double magnitude)
    {
        int index = 0;
        while (index < vector.Length && Math.Abs(vector[index]) < magnitude)
            index++;
        double heldFirst = index < vector.Length ? vector[index] : 0;
        return Array.Find(team.Each(heldFirst), value => value != 0);
    }

    /// <summary>Each vector's entry at one location.</summary>
    public double[] EntriesAt(Location location, double[][] vectors)
    {
        double[] entries = new double[vectors.Length];
        if (location.HeldIndex is int index)
        {
            for (int vector = 0; vector < vectors.Length; vector++)
                entries[vector] = vectors[vector][index];
        }

        team.Sum(entries);
        return entries;
    }

    /// <summary>Draws entries in proportion to some weights, given the sum of the held ones.</summary>
    public WeightedDraw DrawBy(double[] weights, double heldSum) => new(share, weights, team.Each(heldSum));

    /// <summary>The part of a whole vector that is held here.</summary>
    public T[] HeldPart<T>(T[] whole) => share.Own(whole);

    /// <summary>The whole vector.</summary>
    public T[] Gather<T>(T[] held)
        where T : unmanaged => team.Joined(held);

    /// <summary>The whole vector in the process that writes the results, and an empty one in any other.</summary>
    public T[] GatherForOutput<T>(T[] held)
        where T : unmanaged => team.JoinedOnRoot(held);
}
