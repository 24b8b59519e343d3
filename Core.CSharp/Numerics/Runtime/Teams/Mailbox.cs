namespace SpaceTimeDsl.Numerics;

/// <summary>Room for messages whose size changes from round to round. What it outgrows is freed.</summary>
internal sealed unsafe class Mailbox(MemoryBudget budget) : IDisposable
{
    private NativeArena? arena;
    private byte* start;
    private long capacity = -1;

    /// <summary>Sends each rank its part of some packed bytes, and returns what each sent here; valid until the next call.</summary>
    public List<Parcel> Receive(Team team, List<Parcel> outgoing)
    {
        long[][] sizes = team.AllToAll<long>(peer =>
            [.. outgoing.Where(parcel => parcel.Peer == peer).Select(parcel => parcel.Bytes)]
        );
        byte* next = Room(sizes.Sum(each => each.Sum()));
        List<Parcel> incoming = [];
        for (int peer = 0; peer < team.Size; peer++)
        {
            foreach (long bytes in sizes[peer])
            {
                incoming.Add(new(peer, next, bytes));
                next += bytes;
            }
        }

        team.Transfer(Cargo.Rows, outgoing, incoming);
        return incoming;
    }

    /// <summary>Uninitialised; earlier contents are lost.</summary>
    public byte* Room(long bytes)
    {
        if (bytes <= capacity)
            return start;
        arena?.Dispose();
        arena = new NativeArena(budget);
        return start = arena.Allocate<byte>(capacity = bytes + (bytes / 8));
    }

    public void Dispose() => arena?.Dispose();
}
