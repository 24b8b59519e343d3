namespace SpaceTimeDsl.Numerics;

/// <summary>Finds where trajectories were at common times, along the shortest path between their observations.</summary>
internal static class Interpolation
{
    /// <summary>By default one missed observation is bridged, and two are not.</summary>
    private const double UsualStepsBridged = 2.5;

    private const int FewestForOwnStep = 6;

    /// <summary>The trajectories at the times, and how many positions fell in gaps too long to bridge.</summary>
    /// <param name="tracks">The observations.</param>
    /// <param name="chosen">The trajectories to keep.</param>
    /// <param name="times">Rising.</param>
    /// <param name="step">The longest interval between the times.</param>
    /// <param name="longestGap">By default the step, or 2.5 usual intervals between observations if that is longer.</param>
    /// <param name="execution">Threads, memory and cancellation.</param>
    public static (Trajectories Trajectories, long InGaps) Run(
        Tracks tracks,
        int[] chosen,
        double[] times,
        double step,
        double? longestGap,
        Execution execution
    )
    {
        // Times such as 3 × 0.1 must meet an observation at 0.3, even at the end of a trajectory.
        double slack = (1e-9 * step) + (1e-15 * Math.Max(Math.Abs(times[0]), Math.Abs(times[^1])));
        double usual = longestGap is null ? tracks.UsualStep() : 0;
        long inGaps = 0;
        Trajectories result = tracks.ToSlices(chosen, times, execution, (own, store) =>
        {
            for (int time = 0; time < times.Length; time++)
                store[time].Fill(double.NaN);
            new Workers(execution).ForRanges(own.Length, 64, (start, end) =>
            {
                for (int row = start; row < end; row++)
                {
                    int track = own[row];
                    double limit = longestGap
                        ?? double.MaxNumber(
                            step,
                            UsualStepsBridged
                                * double.MaxNumber(
                                    usual,
                                    tracks.SlicesOf(track).Length >= FewestForOwnStep ? tracks.UsualStepOf(track) : 0
                                )
                        );
                    Interlocked.Add(ref inGaps, Follow(tracks, track, times, limit + slack, slack, store, row));
                }
            });
        });
        return (result, (long)tracks.Team.Sum(inGaps));
    }

    private static int Follow(
        Tracks tracks,
        int track,
        double[] times,
        double longestGap,
        double slack,
        PositionStore store,
        int row
    )
    {
        (int at, int end, int inGaps) = (tracks.Starts[track], tracks.Starts[track + 1], 0);
        double TimeOf(int observation) => tracks.Times[tracks.Slices[observation]];
        if (at == end)
            return 0;
        int first = Array.BinarySearch(times, TimeOf(at) - slack);
        for (
            int time = first < 0 ? ~first : first;
            time < times.Length && times[time] <= TimeOf(end - 1) + slack;
            time++
        )
        {
            while (at + 1 < end && TimeOf(at + 1) <= times[time] + slack)
                at++;
            Span<double> position = store[time].Slice(row * tracks.Dimensions, tracks.Dimensions);
            if (times[time] <= TimeOf(at) + slack || at + 1 == end)
            {
                tracks.Position(at).CopyTo(position);
            }
            else if (TimeOf(at + 1) - TimeOf(at) is var gap && gap <= longestGap)
            {
                Between(
                    tracks.Description.Geometry,
                    tracks.Position(at),
                    tracks.Position(at + 1),
                    (times[time] - TimeOf(at)) / gap,
                    position
                );
            }
            else
            {
                inGaps++;
            }
        }

        return inGaps;
    }

    private static void Between(
        Geometry geometry,
        ReadOnlySpan<double> from,
        ReadOnlySpan<double> to,
        double share,
        Span<double> position
    )
    {
        for (int axis = 0; axis < position.Length; axis++)
        {
            double period = geometry.PeriodOf(axis),
                change = to[axis] - from[axis];
            position[axis] = from[axis] + (share * (period > 0 ? Math.IEEERemainder(change, period) : change));
        }

        if (geometry.IsSphere && (from[0], from[1]) != (to[0], to[1]))
            (position[0], position[1]) = AlongGreatCircle(from, to, share);
    }

    private static (double Longitude, double Latitude) AlongGreatCircle(
        ReadOnlySpan<double> from,
        ReadOnlySpan<double> to,
        double share
    )
    {
        Span<double> ends = stackalloc double[6];
        Geometry.Sphere.Embed([from[0], from[1], to[0], to[1]], 2, ends);
        static double Length(double x, double y, double z) => Math.Sqrt((x * x) + (y * y) + (z * z));
        double chord = Length(ends[0] - ends[3], ends[1] - ends[4], ends[2] - ends[5]),
            sum = Length(ends[0] + ends[3], ends[1] + ends[4], ends[2] + ends[5]);

        // Opposite points have no shortest path.
        if (sum < 1e-9)
            return (double.NaN, double.NaN);
        double angle = 2 * Math.Atan2(chord, sum);
        (double a, double b) =
            angle > 1e-9 ? (Math.Sin((1 - share) * angle), Math.Sin(share * angle)) : (1 - share, share);
        (double x, double y, double z) = (
            (a * ends[0]) + (b * ends[3]),
            (a * ends[1]) + (b * ends[4]),
            (a * ends[2]) + (b * ends[5])
        );
        double longitude = 180 * double.Atan2Pi(y, x);
        return (
            longitude < 0 && Math.Max(from[0], to[0]) > 180 ? longitude + 360 : longitude,
            180 * double.Atan2Pi(z, double.Hypot(x, y))
        );
    }
}
