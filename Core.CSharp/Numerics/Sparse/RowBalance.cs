using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>Moves the boundaries between the ranks' blocks of a matrix until each has about the same number of nonzeros.</summary>
internal static unsafe class RowBalance
{
    /// <summary>An excess below this share is not worth a copy of the matrix.</summary>
    private const double Tolerated = 0.05;

    private const long BytesPerRound = 16 << 20;

    /// <summary>The balanced blocks, or null if the present ones will do.</summary>
    public static RowShare? Better(SparseRows matrix, RowShare share)
    {
        Team team = share.Team;
        double[] loads = team.Each(matrix.CountNonzeros()),
            rows = new double[team.Size + 1];
        double fair = loads.Sum() / team.Size,
            before = loads[..team.Rank].Sum();
        if (loads.Max() <= (1 + Tolerated) * fair)
            return null;
        for (int row = 0; row < matrix.Count; before += matrix.Lengths[row++])
            rows[1 + (int)((before + (matrix.Lengths[row] / 2.0)) / fair)]++;
        team.Sum(rows);
        int start = 0;
        return new(team, Array.ConvertAll(rows, count => start += (int)count));
    }

    /// <summary>This rank's block under another share. Rows travel in bounded rounds.</summary>
    public static SparseRows Moved(
        SparseRows matrix,
        RowShare from,
        RowShare to,
        NativeArena arena,
        CancellationToken cancellation
    )
    {
        Team team = from.Team;
        var moved = new SparseRows(to, team.Sum(matrix.CountNonzeros()) / team.Size, 1, arena);
        var writer = new SlabWriter(moved.Pool);
        using Mailbox outbox = new(arena.Budget),
            inbox = new(arena.Budget);
        for (int sent = 0; team.Sum(matrix.Count - sent) > 0; )
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Parcel parcel in inbox.Receive(team, Pack(matrix, to, outbox, ref sent)))
            {
                // A row travels as its entries after one more, which holds its number and its length.
                for (
                    Entry* head = (Entry*)parcel.Start;
                    head < parcel.Start + parcel.Bytes;
                    head += 1 + (int)head->Value
                )
                {
                    moved.Append(head->Column - to.First, new ReadOnlySpan<Entry>(head + 1, (int)head->Value), writer);
                }
            }
        }

        return moved;
    }

    /// <summary>The values of this rank's rows under another share.</summary>
    public static double[] Moved(double[] values, RowShare from, RowShare to)
    {
        int Place(int row) => Math.Clamp(row - from.First, 0, from.Count);
        return
        [
            .. from
                .Team.AllToAll(peer => values[Place(to.Starts[peer])..Place(to.Starts[peer + 1])])
                .SelectMany(part => part),
        ];
    }

    private static List<Parcel> Pack(SparseRows matrix, RowShare to, Mailbox outbox, ref int row)
    {
        int end = row;
        long bytes = 0;
        for (; end < matrix.Count && bytes < BytesPerRound; end++)
            bytes += (1L + matrix.Lengths[end]) * sizeof(Entry);
        var next = (Entry*)outbox.Room(bytes);
        List<Parcel> parcels = [];
        for (int peer = 0; row < end; peer++)
        {
            Entry* start = next;
            for (; row < end && matrix.FirstRow + row < to.Starts[peer + 1]; next += 1 + matrix.Lengths[row++])
            {
                *next = new Entry(matrix.FirstRow + row, matrix.Lengths[row]);
                NativeMemory.Copy(matrix.Starts[row], next + 1, (nuint)matrix.Lengths[row] * (nuint)sizeof(Entry));
            }

            parcels.Add(new(peer, start, (next - start) * sizeof(Entry)));
        }

        return parcels;
    }
}
