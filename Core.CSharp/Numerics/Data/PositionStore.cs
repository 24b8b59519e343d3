namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Room for time × trajectory × coordinate numbers, uninitialised. Whole slices are packed into several arrays, so the
/// total may exceed 2³¹. In a team, a rank has room for only the slices that it holds.
/// </summary>
internal sealed class PositionStore
{
    private const int NumbersPerArray = 1 << 22;

    /// <summary>Each return of memory takes a garbage collection, so there are only so many.</summary>
    private const int MostReturns = 8;

    private readonly double[]?[] arrays;
    private readonly int slicesPerArray;
    private Dictionary<int, double[]?>? spared;
    private int discardedArrays;

    public PositionStore(
        long count,
        long timeCount,
        long dimensions,
        Execution execution,
        Team? team = null,
        int numbersPerArray = NumbersPerArray
    )
    {
        Team = team ?? Team.Alone;
        string shape = Invariant($"{count:N0} trajectories × {timeCount:N0} times × {dimensions:N0} coordinates");
        if (count < 1 || timeCount < 1 || dimensions < 1)
            throw new InputException($"The data is empty: {shape}. At least one of each is needed.");
        MemoryBudget.Require(
            execution,
            8.0 * count * Math.Ceiling((double)timeCount / Team.Size) * dimensions,
            $"Holding {shape}",
            "Use fewer trajectories or times, or raise the limit."
        );
        if ((double)count * dimensions > Array.MaxLength || timeCount > Array.MaxLength)
        {
            throw new InputException(
                $"The data has {shape}, but one time slice can hold at most 2³¹ numbers. Use fewer trajectories."
            );
        }

        (Count, TimeCount, Dimensions) = ((int)count, (int)timeCount, (int)dimensions);
        slicesPerArray = Math.Max(1, numbersPerArray / SliceLength);
        int held = Workers.Chunks(TimeCount - Team.Rank, Team.Size);
        arrays = new double[Workers.Chunks(held, slicesPerArray)][];
        for (int i = 0; i < arrays.Length; i++)
            arrays[i] = Allocate(Math.Min(slicesPerArray, held - (i * slicesPerArray)) * SliceLength);
    }

    public Team Team { get; }

    public int Count { get; }

    public int TimeCount { get; }

    public int Dimensions { get; }

    public long Bytes => (long)sizeof(double) * SliceLength * Workers.Chunks(TimeCount, Team.Size);

    /// <summary>What is left of <see cref="Bytes"/> after one pass; on the fullest rank.</summary>
    public long LastingBytes =>
        spared is null
            ? Bytes
            : (long)sizeof(double) * SliceLength * spared.Keys.CountBy(Team.HolderOf).Max(rank => rank.Value);

    private int SliceLength => Count * Dimensions;

    public Span<double> this[int time] => MemoryOf(time).Span;

    public bool Holds(int time) => Team.IsAlone || Team.HolderOf(time) == Team.Rank;

    [MethodImpl(Simd.Inline)]
    public Memory<double> MemoryOf(int time)
    {
        int place =
            Team.IsAlone ? time
            : Holds(time) ? time / Team.Size
            : throw new InvalidOperationException("That slice is on another rank.");
        return arrays[place / slicesPerArray]?.AsMemory(place % slicesPerArray * SliceLength, SliceLength)
            ?? spared!.GetValueOrDefault(time)
            ?? throw new InvalidOperationException("That slice was discarded.");
    }

    /// <summary>The only owner promises to need just these slices after the next pass. Small data is not worth it.</summary>
    public void ExpendAllBut(int[] times)
    {
        if (2 * times.Length <= TimeCount && Workers.Chunks(TimeCount / Team.Size, slicesPerArray) > 2)
            spared = times.ToDictionary(time => time, _ => (double[]?)null);
    }

    /// <summary>Gives the memory of expendable slices before a time back to the system.</summary>
    public void Passed(int time)
    {
        int done = time == TimeCount ? arrays.Length : time / Team.Size / slicesPerArray;
        if (spared is null || (time < TimeCount && done - discardedArrays < Workers.Chunks(arrays.Length, MostReturns)))
            return;
        foreach (int kept in spared.Keys.Where(each => each < time && Holds(each)).ToArray())
            spared[kept] ??= this[kept].ToArray();
        Array.Clear(arrays, 0, discardedArrays = done);
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private static unsafe double[] Allocate(int length)
    {
        // Pinned, so that no collection spends time moving a large one.
        double[] array = GC.AllocateUninitializedArray<double>(length, pinned: length > NumbersPerArray / 4);
        fixed (double* start = array)
            NativeArena.PreferHugePages(start, (long)sizeof(double) * length);
        return array;
    }
}
