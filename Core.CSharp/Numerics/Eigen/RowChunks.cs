namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Cuts the rows of panels into chunks by their number alone. Sums are taken by chunk and added in order, so they do
/// not depend on the threads.
/// </summary>
internal sealed unsafe class RowChunks
{
    /// <summary>The rows that are worked on together, in the nearest cache. A chunk is a number of tiles.</summary>
    public const int TileRows = 32;

    private const int LeastTilesPerChunk = 32;
    private const int MostChunks = 256;

    private readonly VectorSpace space;
    private readonly Workers workers;
    private readonly int paddedLength;
    private readonly int chunkRows;
    private readonly NativeBuffer<double> sumsByChunk;

    public RowChunks(VectorSpace space, Workers workers, NativeArena arena)
    {
        this.space = space;
        this.workers = workers;
        paddedLength = Panel.PaddedLength(space.HeldCount);
        int tilesPerChunk = Math.Max(LeastTilesPerChunk, Workers.Chunks(space.HeldCount, TileRows * MostChunks));
        chunkRows = tilesPerChunk * TileRows;
        sumsByChunk = new(arena);
    }

    /// <summary>Adds the terms of some rows, padding included, to sums that start at zero.</summary>
    public delegate void ChunkSum(int start, int end, double* sums);

    /// <summary>The most workers that are busy at once.</summary>
    public int WorkerCount => Math.Min(workers.Count, Count);

    private int Count => Workers.Chunks(paddedLength, chunkRows);

    /// <summary>Calls body(start, end) on each chunk, without the padding.</summary>
    public void ForRows(Action<int, int> body) => workers.ForRanges(space.HeldCount, chunkRows, body);

    /// <summary>Calls body(worker, start, end) on each chunk, with the padding.</summary>
    public void ForPaddedRows(Action<int, int, int> body) => workers.For(Count, (worker, chunk) =>
        {
            int start = chunk * chunkRows;
            body(worker, start, Math.Min(paddedLength, start + chunkRows));
        });

    /// <summary>Several sums over all rows of the whole vectors.</summary>
    public double[] Sum(int sumCount, ChunkSum add)
    {
        double* partial = sumsByChunk.Reserve((long)Count * sumCount);
        workers.ForRanges(paddedLength, chunkRows, (start, end) =>
        {
            double* sums = partial + ((long)(start / chunkRows) * sumCount);
            new Span<double>(sums, sumCount).Clear();
            add(start, end, sums);
        });

        double[] totals = new double[sumCount];
        for (int chunk = 0; chunk < Count; chunk++)
            VectorMath.AddScaled(totals, 1, new ReadOnlySpan<double>(partial + ((long)chunk * sumCount), sumCount));
        space.Sum(totals);
        return totals;
    }
}
