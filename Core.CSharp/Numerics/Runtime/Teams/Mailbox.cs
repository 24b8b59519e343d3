namespace SpaceTimeDsl.Numerics;

/// <summary>Room for messages whose size changes from round to round. What it outgrows is freed.</summary>
internal sealed unsafe class Mailbox(MemoryBudget budget) : IDisposable
{
    /// <summary>An eighth more room is made than is asked for, since the next round may be larger.</summary>
    private const int SlackDivisor = 8;

    private NativeArena? arena;
    private byte* start;
    private long capacity = -1;

    /// <summary>Sends some parcels, and returns those that were sent here. They last until the next call.</summary>
    public List<Parcel> Receive(Team team, List<Parcel> outgoing)
    {
        long[] SizesFor(int peer) => [.. outgoing.Where(parcel => parcel.Peer == peer).Select(parcel => parcel.Bytes)];
        long[][] sizes = team.AllToAll(SizesFor);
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
        capacity = bytes + (bytes / SlackDivisor);
        start = arena.Allocate<byte>(capacity);
        return start;
    }

    public void Dispose() => arena?.Dispose();
}
