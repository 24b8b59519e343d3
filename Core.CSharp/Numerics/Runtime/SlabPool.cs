namespace SpaceTimeDsl.Numerics;

/// <summary>A piece of memory that one thread fills with rows.</summary>
internal sealed unsafe class Slab(byte* start, long bytes)
{
    public byte* Start => start;

    public long Bytes => bytes;

    /// <summary>The writers and owners of rows that still need it.</summary>
    public int Users { get; set; }
}

/// <summary>
/// Recycles slabs, so that rows of unforeseen length are written once, in their final place, into memory that is
/// already mapped.
/// </summary>
internal sealed unsafe class SlabPool(long expectedBytes, int writers, NativeArena arena)
{
    private const int SlabsPerWriter = 128;
    private const long SmallestSlab = 1 << 10;
    private const long LargestSlab = 1 << 20;

    /// <summary>A slab is several times the row that needs it, since its tail may go unused.</summary>
    private const int FewestRowsPerSlab = 8;

    private readonly long slabBytes = Math.Clamp(expectedBytes / (SlabsPerWriter * writers), SmallestSlab, LargestSlab);
    private readonly List<Slab> free = [];

    /// <summary>A slab of at least this size, with one user.</summary>
    public Slab Lend(long bytes)
    {
        lock (free)
        {
            Slab slab = TakeFree(bytes) ?? NewSlab(Math.Max(slabBytes, FewestRowsPerSlab * bytes));
            slab.Users = 1;
            return slab;
        }
    }

    public void Hold(Slab slab)
    {
        lock (free)
            slab.Users++;
    }

    public void Release(Slab slab)
    {
        lock (free)
        {
            slab.Users--;
            if (slab.Users == 0)
                free.Add(slab);
        }
    }

    /// <summary>Gives up a lease, and empties it.</summary>
    public void Release(List<Slab> lease)
    {
        foreach (Slab slab in lease)
            Release(slab);
        lease.Clear();
    }

    /// <summary>The last slab to be freed that is large enough, if any.</summary>
    private Slab? TakeFree(long bytes)
    {
        for (int index = free.Count - 1; index >= 0; index--)
        {
            Slab slab = free[index];
            if (slab.Bytes >= bytes)
            {
                free.RemoveAt(index);
                return slab;
            }
        }

        return null;
    }

    private Slab NewSlab(long bytes) => new(arena.Allocate<byte>(bytes), bytes);
}

/// <summary>
/// Appends rows to slabs. Whoever takes the lease keeps those rows alive until releasing it. One per thread.
/// </summary>
internal sealed unsafe class SlabWriter(SlabPool pool)
{
    private List<Slab> lease = [];
    private Slab? current;
    private byte* next;

    /// <summary>Null while the current slab is not in the lease.</summary>
    private byte* end;

    /// <summary>Room for up to this many bytes, of which <see cref="Advance"/> keeps some.</summary>
    [MethodImpl(Simd.Inline)]
    public byte* Room(long bytes) => end - next >= bytes && end != null ? next : Borrow(bytes);

    [MethodImpl(Simd.Inline)]
    public void Advance(void* to) => next = (byte*)to;

    /// <summary>Swaps an empty list for the slabs that hold the rows written since the last swap.</summary>
    public void HandOver(ref List<Slab> empty)
    {
        (empty, lease) = (lease, empty);
        end = null;
    }

    /// <summary>Gives up the rows written so far, so that their slabs are used again.</summary>
    public void Discard()
    {
        pool.Release(lease);
        end = null;
    }

    private byte* Borrow(long bytes)
    {
        if (current is null || current.Start + current.Bytes - next < bytes)
        {
            if (current is not null)
                pool.Release(current);
            current = pool.Lend(bytes);
            next = current.Start;
        }

        pool.Hold(current);
        lease.Add(current);
        end = current.Start + current.Bytes;
        return next;
    }
}
