namespace SpaceTimeDsl.Numerics;

/// <summary>Finds the members of each set whose nearest neighbour in a slice is no member. One per thread.</summary>
internal sealed unsafe class StrayCounter
{
    private const int PointsAtOnce = 32;
    private const int NoNeighbour = -1;

    private readonly SortedSlice slice;
    private readonly NeighbourSearch search;

    public StrayCounter(ISliceSource source, double radius, NativeArena arena)
    {
        slice = new SortedSlice(source, radius, arena);
        search = new NeighbourSearch(slice, radius * radius, arena);
    }

    /// <summary>Per set, the members with a neighbour within the radius, and those of them that have strayed.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public (int[] Counted, int[] Strayed) Count(int time, int[] labels, int sets, CancellationToken cancellation)
    {
        slice.Load(time);
        int[] counted = new int[sets];
        int[] strayed = new int[sets];
        long* offsets = stackalloc long[PointsAtOnce + 1];
        for (int first = 0; first < slice.Count; first += PointsAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(PointsAtOnce, slice.Count - first);
            search.Run(first, count, offsets);
            for (int i = 0; i < count; i++)
            {
                int point = first + i;
                int nearest = Nearest(point, offsets[i], offsets[i + 1]);
                int set = labels[slice.Trajectories[point]];
                if (nearest == NoNeighbour || set < 0)
                    continue;
                counted[set]++;
                if (labels[slice.Trajectories[nearest]] != set)
                    strayed[set]++;
            }
        }

        return (counted, strayed);
    }

    /// <summary>The nearest other point among some pairs that the search found.</summary>
    [MethodImpl(Simd.Inline)]
    private int Nearest(int point, long firstPair, long endPair)
    {
        int nearest = NoNeighbour;
        double least = double.PositiveInfinity;
        for (long pair = firstPair; pair < endPair; pair++)
        {
            if (search.SquaredDistances[pair] < least && search.Neighbours[pair] != point)
            {
                nearest = search.Neighbours[pair];
                least = search.SquaredDistances[pair];
            }
        }

        return nearest;
    }
}
