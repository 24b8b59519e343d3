namespace SpaceTimeDsl.Numerics;

/// <summary>Consecutive blocks of rows, one per rank. Some may be empty.</summary>
/// <param name="Team">The ranks.</param>
/// <param name="Starts">Each rank's first row, and lastly the number of rows.</param>
internal sealed record RowShare(Team Team, int[] Starts)
{
    public int First => Starts[Team.Rank];

    public int Count => CountOf(Team.Rank);

    public int Total => Starts[^1];

    /// <summary>This rank's rows.</summary>
    public Range Rows => First..(First + Count);

    /// <summary>Blocks of equal size that start at multiples of a grain.</summary>
    public static RowShare Even(Team team, int total, int grain = 1)
    {
        long grains = Workers.Chunks(total, grain);
        int[] starts = new int[team.Size + 1];
        for (int rank = 0; rank <= team.Size; rank++)
        {
            long grainsBefore = grains * rank / team.Size;
            starts[rank] = (int)Math.Min(total, grainsBefore * grain);
        }

        return new(team, starts);
    }

    /// <summary>From the number of rows that this rank has.</summary>
    public static RowShare Of(Team team, int count) => FromCounts(team, team.Each(count));

    /// <summary>From the number of rows that each rank has.</summary>
    public static RowShare FromCounts(Team team, double[] counts)
    {
        int[] starts = new int[team.Size + 1];
        for (int rank = 0; rank < team.Size; rank++)
            starts[rank + 1] = checked(starts[rank] + (int)counts[rank]);
        return new(team, starts);
    }

    public int CountOf(int rank) => Starts[rank + 1] - Starts[rank];

    public bool Owns(int row) => (uint)(row - First) < (uint)Count;

    public int OwnerOf(int row)
    {
        // With even blocks the guess is at most a step off.
        int rank = (int)((long)row * Team.Size / Total);
        while (row < Starts[rank])
            rank--;
        while (row >= Starts[rank + 1])
            rank++;
        return rank;
    }

    /// <summary>This rank's part of an array with an item for every row.</summary>
    public T[] Own<T>(T[] whole) => Team.IsAlone ? whole : whole[Rows];

    /// <summary>Completes an array with an item for every row, of which each rank has filled its own part.</summary>
    public unsafe void Complete<T>(T* whole)
        where T : unmanaged
    {
        List<Parcel> outgoing = [];
        List<Parcel> incoming = [];
        for (int peer = 0; peer < Team.Size; peer++)
        {
            if (peer == Team.Rank)
                continue;
            outgoing.Add(new(peer, whole + First, (long)Count * sizeof(T)));
            incoming.Add(new(peer, whole + Starts[peer], (long)CountOf(peer) * sizeof(T)));
        }

        Team.Transfer(Cargo.Vectors, outgoing, incoming);
    }
}
