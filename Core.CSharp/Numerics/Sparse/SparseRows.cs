using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>A nonzero. Value and column sit together, so that a row is one stream of 12 bytes per entry.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct Entry(int column, double value)
{
    /// <summary>How far ahead to prefetch a stream of entries, which scattered reads hide from the processor's own prefetcher.</summary>
    public const int Ahead = 256;

    public double Value = value;
    public int Column = column;
}

/// <summary>
/// A sparse matrix whose rows live in slabs, so that blocks of rows are rebuilt independently and the total may exceed
/// 2³¹ entries. A row's entries are in no particular order.
/// </summary>
internal sealed unsafe class SparseRows
{
    public const int RowsPerBlock = 256;

    private readonly List<Slab>[] leases;

    /// <summary>A square matrix of empty rows.</summary>
    public SparseRows(int count, double expectedNonzeros, int writers, NativeArena arena)
        : this(RowShare.Even(Team.Alone, count), expectedNonzeros, writers, arena) { }

    /// <summary>One rank's block of a square matrix.</summary>
    public SparseRows(RowShare share, double expectedNonzeros, int writers, NativeArena arena)
    {
        int count = Count = share.Count;
        (FirstRow, Columns) = (share.First, share.Total);
        Starts = (Entry**)arena.AllocateZeroed<nint>(count);
        Lengths = arena.AllocateZeroed<int>(count);
        leases = new List<Slab>[Workers.Chunks(count, RowsPerBlock)];
        for (int block = 0; block < leases.Length; block++)
            leases[block] = [];
        Pool = new SlabPool((long)(expectedNonzeros * sizeof(Entry)), writers, arena);
    }

    public int Count { get; }

    /// <summary>Where the first row is in the whole matrix.</summary>
    public int FirstRow { get; }

    public int Columns { get; }

    public int BlockCount => leases.Length;

    public Entry** Starts { get; }

    public int* Lengths { get; }

    public SlabPool Pool { get; }

    public ReadOnlySpan<Entry> this[int row]
    {
        [MethodImpl(Simd.Inline)]
        get => new(Starts[row], Lengths[row]);
    }

    public long CountNonzeros()
    {
        long total = 0;
        for (int row = 0; row < Count; row++)
            total += Lengths[row];
        return total;
    }

    public (int Start, int End) RowsOf(int block) =>
        (block * RowsPerBlock, Math.Min(Count, (block + 1) * RowsPerBlock));

    /// <summary>Copies in a row that is never rewritten.</summary>
    public void Append(int row, ReadOnlySpan<Entry> entries, SlabWriter writer)
    {
        Starts[row] = (Entry*)writer.Room((long)entries.Length * sizeof(Entry));
        entries.CopyTo(new Span<Entry>(Starts[row], Lengths[row] = entries.Length));
        writer.Advance(Starts[row] + entries.Length);
    }

    /// <summary>Every rank's block together, for a matrix that is small.</summary>
    public SparseRows Joined(Team team, NativeArena arena)
    {
        List<Entry> own = [];
        for (int row = 0; row < Count; row++)
            own.AddRange(this[row]);
        (int[] lengths, Entry[] entries) = (
            team.Joined(new Span<int>(Lengths, Count).ToArray()),
            team.Joined<Entry>([.. own])
        );
        var whole = new SparseRows(Columns, entries.Length, 1, arena);
        var writer = new SlabWriter(whole.Pool);
        for (int row = 0, start = 0; row < Columns; start += lengths[row++])
            whole.Append(row, entries.AsSpan(start, lengths[row]), writer);
        return whole;
    }

    /// <summary>Once every row of a block has been rewritten, recycles the old rows and keeps the new.</summary>
    public void Adopt(int block, SlabWriter writer)
    {
        Pool.Release(leases[block]);
        writer.HandOver(ref leases[block]);
    }

    /// <summary>Calls body(block) for every block, in parallel if the matrix is large enough to repay it.</summary>
    public void ForBlocks(Workers workers, Action<int> body)
    {
        // Neighbouring rows read the same vector entries, so a thread does best with several blocks in a row.
        int blocksPerTask = BlockCount <= 4 ? 4 : Math.Clamp(BlockCount / (8 * workers.Count), 1, 16);
        workers.ForRanges(BlockCount, blocksPerTask, (start, end) =>
        {
            for (int block = start; block < end; block++)
                body(block);
        });
    }
}
