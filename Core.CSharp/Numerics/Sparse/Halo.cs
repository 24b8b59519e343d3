namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The rows of other ranks that this rank's rows of a matrix refer to. A vector holds its own rows and then these
/// ghosts, so the ordinary sparse product applies once the ghosts are filled.
/// </summary>
internal sealed unsafe class Halo
{
    /// <summary>Per rank, the own rows that it has as ghosts.</summary>
    private readonly int[][] exported;
    private readonly int[] importedCounts;

    /// <summary>Renumbers the matrix's columns in place, from the whole matrix's to own rows and ghosts.</summary>
    public Halo(SparseRows matrix, RowShare share, Workers workers)
    {
        Share = share;
        int[] places = new int[share.Team.IsAlone ? 0 : share.Total];
        if (!share.Team.IsAlone)
            matrix.ForBlocks(workers, block => Mark(matrix, block, places));
        List<int> ghosts = [];
        for (int column = 0; column < places.Length; column++)
        {
            if (share.Owns(column))
            {
                places[column] = column - share.First;
            }
            else if (places[column] != 0)
            {
                places[column] = share.Count + ghosts.Count;
                ghosts.Add(column);
            }
        }

        if (!share.Team.IsAlone)
            matrix.ForBlocks(workers, block => Renumber(matrix, block, places));
        Ghosts = [.. ghosts];
        int Before(int row) => Array.BinarySearch(Ghosts, row) is var place && place < 0 ? ~place : place;
        int[][] imported =
        [
            .. Enumerable
                .Range(0, share.Team.Size)
                .Select(peer =>
                    Array.ConvertAll(Ghosts[Before(share.Starts[peer])..Before(share.Starts[peer + 1])], row =>
                        row - share.Starts[peer]
                    )
                ),
        ];
        importedCounts = Array.ConvertAll(imported, rows => rows.Length);
        exported = share.Team.AllToAll(peer => imported[peer]);
    }

    public RowShare Share { get; }

    /// <summary>Their rows in the whole matrix, rising.</summary>
    public int[] Ghosts { get; }

    /// <summary>Own rows and ghosts.</summary>
    public int Length => Share.Count + Ghosts.Length;

    /// <summary>The own rows' and the ghosts' items of an array with an item for every row.</summary>
    public T[] Localised<T>(T[] whole) =>
        Share.Team.IsAlone ? whole : [.. Share.Own(whole), .. Array.ConvertAll(Ghosts, row => whole[row])];

    /// <summary>Fetches a vector's ghosts from their owners.</summary>
    public void Fill<T>(T* vector, NativeBuffer<T> outbox)
        where T : unmanaged
    {
        if (Share.Team.IsAlone)
            return;
        T* packed = outbox.Reserve(exported.Sum(rows => (long)rows.Length)),
            ghost = vector + Share.Count;
        List<Parcel> outgoing = [],
            incoming = [];
        for (
            int peer = 0;
            peer < exported.Length;
            packed += exported[peer].Length, ghost += importedCounts[peer], peer++
        )
        {
            Pack(vector, exported[peer], packed);
            outgoing.Add(new(peer, packed, (long)exported[peer].Length * sizeof(T)));
            incoming.Add(new(peer, ghost, (long)importedCounts[peer] * sizeof(T)));
        }

        Share.Team.Transfer(Cargo.Vectors, outgoing, incoming);
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void Pack<T>(T* vector, int[] rows, T* packed)
        where T : unmanaged
    {
        foreach (int row in rows)
            *packed++ = vector[row];
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void Mark(SparseRows matrix, int block, int[] places)
    {
        for ((int row, int end) = matrix.RowsOf(block); row < end; row++)
        {
            foreach (ref readonly Entry entry in matrix[row])
                places[entry.Column] = 1;
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void Renumber(SparseRows matrix, int block, int[] places)
    {
        for ((int row, int end) = matrix.RowsOf(block); row < end; row++)
        {
            for (Entry* entry = matrix.Starts[row], last = entry + matrix.Lengths[row]; entry < last; entry++)
                entry->Column = places[entry->Column];
        }
    }
}
