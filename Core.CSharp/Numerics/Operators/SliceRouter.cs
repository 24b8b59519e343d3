using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Fills a batch with this rank's rows of some slices. Each rank builds the whole slices that it holds, a few at a
/// time, and sends every other rank its block of their rows.
/// </summary>
internal sealed unsafe class SliceRouter(
    SliceBatch built,
    SliceBatch batch,
    RowShare share,
    AssemblyPlan plan,
    Workers workers,
    MemoryBudget budget
) : IDisposable
{
    private const int RowsAhead = 8;

    private readonly Mailbox[] outboxes = [.. Enumerable.Range(0, plan.SlicesAtOnce).Select(_ => new Mailbox(budget))];
    private readonly Mailbox[] inboxes =
    [
        .. Enumerable
            .Range(0, Workers.Chunks(plan.SlicesPerBatch, plan.SlicesAtOnce * share.Team.Size))
            .Select(_ => new Mailbox(budget)),
    ];

    /// <param name="first">The batch's first time, a multiple of the number of ranks.</param>
    /// <param name="slices">How many it takes.</param>
    /// <param name="build">Builds some times into <c>built</c>.</param>
    public void Fill(int first, int slices, Action<int[]> build)
    {
        Team team = share.Team;
        for (int round = 0, done = 0; done < slices; round++, done += plan.SlicesAtOnce * team.Size)
        {
            int[] times =
            [
                .. Enumerable
                    .Range(0, plan.SlicesAtOnce)
                    .Select(turn => done + (turn * team.Size) + team.Rank)
                    .Where(place => place < slices)
                    .Select(place => first + place),
            ];
            build(times);
            var packed = new List<Parcel>[times.Length];
            workers.For(times.Length, (_, turn) => packed[turn] = Pack(built.RowsOf(turn), outboxes[turn]));
            (int Place, Parcel Rows)[] arrived =
            [
                .. inboxes[round]
                    .Receive(team, [.. packed.SelectMany(parcels => parcels)])
                    .GroupBy(parcel => parcel.Peer)
                    .SelectMany(fromPeer =>
                        fromPeer.Select((parcel, turn) => (done + (turn * team.Size) + parcel.Peer, parcel))
                    ),
            ];
            workers.For(arrived.Length, (_, each) => Enter(arrived[each].Rows, batch.RowsOf(arrived[each].Place)));
        }
    }

    public void Dispose()
    {
        foreach (Mailbox box in outboxes.Concat(inboxes))
            box.Dispose();
    }

    [MethodImpl(Simd.Inline)]
    private static long BytesOf(SliceRow* row) => sizeof(SliceRow) + ((long)row->Length * sizeof(Entry));

    [MethodImpl(Simd.FullyOptimised)]
    private static void Enter(Parcel rows, SliceRow** directory)
    {
        for (byte* next = rows.Start, end = next + rows.Bytes; next < end; next += BytesOf((SliceRow*)next))
        {
            Simd.Prefetch(next + 2048);
            Simd.Prefetch(next + 2112);
            *directory++ = (SliceRow*)next;
        }
    }

    /// <summary>Copies a slice's rows from their spatial order into that of the trajectories, and cuts them into blocks.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private List<Parcel> Pack(SliceRow** rows, Mailbox outbox)
    {
        long total = 0;
        int count = share.Total;
        for (int row = 0; row < count; row++)
            total += BytesOf(rows[row]);
        byte* next = outbox.Room(total);
        List<Parcel> parcels = [];
        for (int peer = 0; peer < share.Team.Size; peer++)
        {
            byte* start = next;
            for (int row = share.Starts[peer], end = share.Starts[peer + 1]; row < end; row++)
            {
                byte* ahead = (byte*)rows[Math.Min(row + RowsAhead, count - 1)];
                Simd.Prefetch(ahead);
                Simd.Prefetch(ahead + 64);
                long bytes = BytesOf(rows[row]);
                NativeMemory.Copy(rows[row], next, (nuint)bytes);
                next += bytes;
            }

            parcels.Add(new(peer, start, next - start));
        }

        return parcels;
    }
}
