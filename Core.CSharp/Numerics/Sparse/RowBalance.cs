using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>Moves the boundaries between the ranks' blocks of a matrix, to give each about as many nonzeros.</summary>
internal static unsafe class RowBalance
{
    /// <summary>An excess below this share is not worth a copy of the matrix.</summary>
    private const double Tolerated = 0.05;

    private const long BytesPerRound = 16 << 20;

    /// <summary>The balanced blocks, or null if the present ones will do.</summary>
    public static RowShare? Better(SparseRows matrix, RowShare share)
    {
        Team team = share.Team;
        double[] loads = team.Each(matrix.CountNonzeros());
        double fairLoad = loads.Sum() / team.Size;
        if (loads.Max() <= (1 + Tolerated) * fairLoad)
            return null;

        // With all nonzeros in a line and cut into fair parts, a row goes to the part that has its middle.
        double[] counts = new double[team.Size];
        double nonzerosBefore = loads[..team.Rank].Sum();
        for (int row = 0; row < matrix.Count; row++)
        {
            double middle = nonzerosBefore + (matrix.Lengths[row] / 2.0);
            counts[(int)(middle / fairLoad)]++;
            nonzerosBefore += matrix.Lengths[row];
        }

        team.Sum(counts);
        return RowShare.FromCounts(team, counts);
    }

    /// <summary>This rank's block under another share. Rows travel in bounded rounds.</summary>
    public static SparseRows Moved(SparseRows matrix, RowShare to, NativeArena arena, CancellationToken cancellation)
    {
        Team team = to.Team;
        double fairLoad = team.Sum(matrix.CountNonzeros()) / team.Size;
        var moved = new SparseRows(to.Rows, to.Total, fairLoad, writers: 1, arena);
        var writer = new SlabWriter(moved.Pool);
        using var outbox = new Mailbox(arena.Budget);
        using var inbox = new Mailbox(arena.Budget);
        int sent = 0;
        while (team.Sum(matrix.Count - sent) > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            List<Parcel> outgoing = PackRound(matrix, to, outbox, ref sent);
            foreach (Parcel parcel in inbox.Receive(team, outgoing))
                Unpack(parcel, moved, writer);
        }

        return moved;
    }

    /// <summary>The values of this rank's rows under another share.</summary>
    public static double[] Moved(double[] values, RowShare from, RowShare to)
    {
        int OwnRowsBefore(int row) => Math.Clamp(row - from.First, 0, from.Count);
        double[] ValuesFor(int peer) => values[OwnRowsBefore(to.Starts[peer])..OwnRowsBefore(to.Starts[peer + 1])];
        return [.. from.Team.AllToAll(ValuesFor).SelectMany(part => part)];
    }

    /// <summary>
    /// Packs a round's worth of rows for their new owners, and advances the row past them. A row travels as its entries
    /// after one more, the head, whose column is the row's number and whose value is its length.
    /// </summary>
    private static List<Parcel> PackRound(SparseRows matrix, RowShare to, Mailbox outbox, ref int row)
    {
        int end = row;
        long bytes = 0;
        while (end < matrix.Count && bytes < BytesPerRound)
        {
            bytes += (1L + matrix.Lengths[end]) * sizeof(Entry);
            end++;
        }

        var head = (Entry*)outbox.Room(bytes);
        List<Parcel> parcels = [];
        for (int peer = 0; row < end; peer++)
        {
            Entry* start = head;
            int endForPeer = Math.Min(end, to.Starts[peer + 1] - matrix.FirstRow);
            for (; row < endForPeer; row++)
            {
                int length = matrix.Lengths[row];
                *head = new Entry(matrix.FirstRow + row, length);
                NativeMemory.Copy(matrix.Starts[row], head + 1, (nuint)length * (nuint)sizeof(Entry));
                head += 1 + length;
            }

            parcels.Add(new(peer, start, (head - start) * sizeof(Entry)));
        }

        return parcels;
    }

    private static void Unpack(Parcel parcel, SparseRows moved, SlabWriter writer)
    {
        var head = (Entry*)parcel.Start;
        while (head < parcel.Start + parcel.Bytes)
        {
            int length = (int)head->Value;
            moved.Append(head->Column - moved.FirstRow, new ReadOnlySpan<Entry>(head + 1, length), writer);
            head += 1 + length;
        }
    }
}
