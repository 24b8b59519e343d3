namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Room for time × trajectory × coordinate numbers, uninitialised. Whole slices are packed into several arrays, so the
/// total may exceed 2³¹. There is room for only the slices that are dealt to this process.
/// </summary>
internal sealed class PositionStore
{
    private const int NumbersPerArray = 1 << 22;

    private readonly double[]?[] arrays;

    public PositionStore(
        long count,
        long timeCount,
        long dimensions,
        Execution execution,
        SliceDeal? deal = null,
        int numbersPerArray = NumbersPerArray
    )
    {
        Deal = deal ?? SliceDeal.Undivided;
        RequireRoom(count, timeCount, dimensions, execution);
        Count = (int)count;
        TimeCount = (int)timeCount;
        Dimensions = (int)dimensions;
        SlicesPerArray = Math.Max(1, numbersPerArray / SliceLength);

        int held = Deal.HeldBefore(TimeCount);
        arrays = new double[Workers.Chunks(held, SlicesPerArray)][];
        for (int i = 0; i < arrays.Length; i++)
        {
            int slices = Math.Min(SlicesPerArray, held - (i * SlicesPerArray));
            arrays[i] = Allocate(slices * SliceLength);
        }
    }

    public SliceDeal Deal { get; }

    public int Count { get; }

    public int TimeCount { get; }

    public int Dimensions { get; }

    public int SlicesPerArray { get; }

    public int ArrayCount => arrays.Length;

    public long BytesPerSlice => (long)sizeof(double) * SliceLength;

    public long Bytes => BytesPerSlice * Deal.MostBefore(TimeCount);

    private int SliceLength => Count * Dimensions;

    public Span<double> this[int time] => MemoryOf(time).Span;

    [MethodImpl(Simd.Inline)]
    public Memory<double> MemoryOf(int time)
    {
        int place = Deal.PlaceOf(time);
        double[] array = arrays[place / SlicesPerArray]
            ?? throw new InvalidOperationException("That slice was discarded.");
        return array.AsMemory(place % SlicesPerArray * SliceLength, SliceLength);
    }

    /// <summary>Gives the first arrays back to the system. Their slices cannot be read again.</summary>
    public void Discard(int arrayCount)
    {
        Array.Clear(arrays, 0, arrayCount);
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

    private void RequireRoom(long count, long timeCount, long dimensions, Execution execution)
    {
        string shape = Invariant($"{count:N0} trajectories × {timeCount:N0} times × {dimensions:N0} coordinates");
        if (count < 1 || timeCount < 1 || dimensions < 1)
            throw new InputException($"The data is empty: {shape}. At least one of each is needed.");

        double bytes = (double)sizeof(double) * count * Deal.MostBefore(timeCount) * dimensions;
        MemoryBudget.Require(
            execution,
            bytes,
            $"Holding {shape}",
            "Use fewer trajectories or times, or raise the limit."
        );
        if ((double)count * dimensions > Array.MaxLength || timeCount > Array.MaxLength)
        {
            throw new InputException(
                $"The data has {shape}, but one time slice can hold at most 2³¹ numbers. Use fewer trajectories."
            );
        }
    }
}
