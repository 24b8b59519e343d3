using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The rows of other ranks that this rank's rows of a matrix refer to. A vector holds its own rows and then these
/// ghosts, so the ordinary sparse product applies once the ghosts are filled.
/// </summary>
internal sealed unsafe class Halo
{
    /// <summary>Per rank, the own rows that it has as ghosts.</summary>
    private readonly int[][] exported;

    /// <summary>Per rank, how many of the ghosts are its rows.</summary>
    private readonly int[] importedCounts;

    private Halo(RowShare share, int[] ghosts)
    {
        Share = share;
        Ghosts = ghosts;
        int[][] imported = [.. Enumerable.Range(0, share.Team.Size).Select(GhostsOwnedBy)];
        importedCounts = Array.ConvertAll(imported, rows => rows.Length);
        exported = share.Team.AllToAll(peer => imported[peer]);
    }

    public RowShare Share { get; }

    /// <summary>Their rows in the whole matrix, rising.</summary>
    public int[] Ghosts { get; }

    /// <summary>Own rows and ghosts.</summary>
    public int Length => Share.Count + Ghosts.Length;

    /// <summary>Finds a block's ghosts, and renumbers its columns in place to count own rows and then ghosts.</summary>
    public static Halo Attach(SparseRows matrix, RowShare share, Workers workers)
    {
        if (share.Team.IsAlone)
            return new(share, []);

        bool[] isUsed = new bool[share.Total];
        matrix.ForBlocks(workers, block => MarkColumns(matrix, block, isUsed));
        int[] newColumns = new int[share.Total];
        List<int> ghosts = [];
        for (int column = 0; column < share.Total; column++)
        {
            if (share.Owns(column))
            {
                newColumns[column] = column - share.First;
            }
            else if (isUsed[column])
            {
                newColumns[column] = share.Count + ghosts.Count;
                ghosts.Add(column);
            }
        }

        matrix.ForBlocks(workers, block => RenumberColumns(matrix, block, newColumns));
        return new(share, [.. ghosts]);
    }

    /// <summary>The own rows' and the ghosts' items of an array with an item for every row.</summary>
    public T[] Localised<T>(T[] whole) =>
        Share.Team.IsAlone ? whole : [.. Share.Own(whole), .. Array.ConvertAll(Ghosts, row => whole[row])];

    /// <summary>Fetches a vector's ghosts from their owners.</summary>
    public void Fill<T>(T* vector, NativeBuffer<T> outbox)
        where T : unmanaged
    {
        if (Share.Team.IsAlone)
            return;
        T* packed = outbox.Reserve(exported.Sum(rows => (long)rows.Length));
        T* ghost = vector + Share.Count;
        List<Parcel> outgoing = [];
        List<Parcel> incoming = [];
        for (int peer = 0; peer < exported.Length; peer++)
        {
            Pack(vector, exported[peer], packed);
            outgoing.Add(new(peer, packed, (long)exported[peer].Length * sizeof(T)));
            packed += exported[peer].Length;
            incoming.Add(new(peer, ghost, (long)importedCounts[peer] * sizeof(T)));
            ghost += importedCounts[peer];
        }

        Share.Team.Transfer(Cargo.Vectors, outgoing, incoming);
    }

    /// <summary>As <see cref="Fill"/>, for a vector with no room for ghosts. Only a team needs to copy it.</summary>
    public T* WithGhosts<T>(T* vector, NativeBuffer<T> room, NativeBuffer<T> outbox)
        where T : unmanaged
    {
        if (Share.Team.IsAlone)
            return vector;
        T* copy = room.Reserve(Length);
        NativeMemory.Copy(vector, copy, (nuint)Share.Count * (nuint)sizeof(T));
        Fill(copy, outbox);
        return copy;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void Pack<T>(T* vector, int[] rows, T* packed)
        where T : unmanaged
    {
        foreach (int row in rows)
            *packed++ = vector[row];
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void MarkColumns(SparseRows matrix, int block, bool[] isUsed)
    {
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
        {
            foreach (ref readonly Entry entry in matrix[row])
                isUsed[entry.Column] = true;
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void RenumberColumns(SparseRows matrix, int block, int[] newColumns)
    {
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
        {
            foreach (ref Entry entry in new Span<Entry>(matrix.Starts[row], matrix.Lengths[row]))
                entry.Column = newColumns[entry.Column];
        }
    }

    /// <summary>Numbered within the owner's block.</summary>
    private int[] GhostsOwnedBy(int owner)
    {
        int first = Share.Starts[owner];
        int[] owned = Ghosts[GhostsBefore(first)..GhostsBefore(Share.Starts[owner + 1])];
        return Array.ConvertAll(owned, row => row - first);
    }

    private int GhostsBefore(int row)
    {
        int place = Array.BinarySearch(Ghosts, row);
        return place < 0 ? ~place : place;
    }
}
