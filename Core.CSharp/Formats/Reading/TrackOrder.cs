using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>Puts each trajectory's observations in order of time, and keeps the first of those at one time.</summary>
internal static class TrackOrder
{
    /// <summary>Works in place.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static void Settle(Tracks tracks, string source, ReadContext context)
    {
        (int[] starts, int[] slices) = (tracks.Starts, tracks.Slices);
        int kept = 0,
            conflicts = 0,
            example = -1,
            all = starts[^1];
        for (int track = 0; track < tracks.Count; track++)
        {
            (int start, int end) = (starts[track], starts[track + 1]);
            Sort(tracks, start, end);
            starts[track] = kept;
            for (int at = start; at < end; at++)
            {
                if (at > start && slices[at] == slices[kept - 1])
                {
                    (conflicts, example) = (
                        conflicts + (tracks.Position(at).SequenceEqual(tracks.Position(kept - 1)) ? 0 : 1),
                        example < 0 ? track : example
                    );
                    continue;
                }

                if (kept < at)
                    tracks.Position(at).CopyTo(tracks.Positions.AsSpan(kept * tracks.Dimensions));
                slices[kept++] = slices[at];
            }
        }

        starts[^1] = kept;
        (double repeats, double differing, int[] examples) = (
            tracks.Team.Sum(all - kept),
            tracks.Team.Sum(conflicts),
            tracks.Team.Joined<int>(example < 0 ? [] : [example])
        );
        if (repeats > 0)
        {
            context.Warnings.Add(
                Invariant(
                    $"{source}: {repeats:N0} rows repeat an id and a time (first for id {UserText.Quote(tracks.Description.Ids![examples[0]])}), {differing:N0} of them with another position. The first position of each was kept."
                )
            );
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void Sort(Tracks tracks, int start, int end)
    {
        int sorted = start + 1,
            dimensions = tracks.Dimensions;
        while (sorted < end && tracks.Slices[sorted - 1] <= tracks.Slices[sorted])
            sorted++;
        if (sorted >= end)
            return;

        // The place in the file breaks ties.
        long[] keys = new long[end - start];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = ((long)tracks.Slices[start + i] << 32) + i;
        Array.Sort(keys);
        double[] before = tracks.Positions[(start * dimensions)..(end * dimensions)];
        for (int i = 0; i < keys.Length; i++)
        {
            tracks.Slices[start + i] = (int)(keys[i] >> 32);
            before
                .AsSpan((int)keys[i] * dimensions, dimensions)
                .CopyTo(tracks.Positions.AsSpan((start + i) * dimensions));
        }
    }
}
