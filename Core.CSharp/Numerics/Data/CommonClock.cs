namespace SpaceTimeDsl.Numerics;

/// <summary>Judges whether trajectories share their times, and makes times for those that do not.</summary>
internal static class CommonClock
{
    private const int MostTimes = 10_000_000;

    /// <summary>Sizes in trajectories × times. They are fixed, so that a file is read alike on every machine.</summary>
    private const double LargestSparseArray = 1 << 27,
        LargestChosenArray = 1 << 24;

    private static readonly double[] RoundSeconds =
    [
        1,
        2,
        5,
        10,
        15,
        30,
        60,
        120,
        300,
        600,
        900,
        1800,
        3600,
        7200,
        10800,
        21600,
        43200,
        86400,
    ];

    /// <summary>Whether a slice for each distinct time would leave trajectories that overlap in time seldom in one slice, or be huge and nearly empty.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static bool IsLacking(Tracks tracks)
    {
        double[] times = tracks.Times;
        long steps = 0,
            toNextSlice = 0,
            spanned = 0;
        for (int track = 0; track < tracks.Count; track++)
        {
            ReadOnlySpan<int> slices = tracks.SlicesOf(track);
            for (int i = 1; i < slices.Length; i++)
            {
                (steps, toNextSlice, spanned) = (
                    steps + 1,
                    toNextSlice + (slices[i] == slices[i - 1] + 1 ? 1 : 0),
                    spanned + slices[i] - slices[i - 1]
                );
            }
        }

        (steps, toNextSlice, spanned) = (
            (long)tracks.Team.Sum(steps),
            (long)tracks.Team.Sum(toNextSlice),
            (long)tracks.Team.Sum(spanned)
        );
        if (
            steps > 0
            && (double)tracks.Count * times.Length > Math.Max(LargestSparseArray, 20.0 * tracks.CountPositions())
        )
        {
            return true;
        }

        if (steps >= 0.75 * spanned)
            return false;

        // Observations lost from a common clock still leave many in successive slices, and no slices much closer than a step.
        return (steps >= 10 && toNextSlice < 0.05 * steps)
            || Tracks.Quantile([.. times.Skip(1).Zip(times, (later, earlier) => later - earlier)], 0.1)
                < tracks.UsualStep() / 10;
    }

    /// <summary>A round step near the trajectories' own, or longer if that would make a huge array.</summary>
    public static double ChooseStep(Tracks tracks, double span)
    {
        double least = Math.Max(
            0.8 * tracks.UsualStep(),
            span / Math.Min(MostTimes / 2, Math.Max(LargestChosenArray, 4.0 * tracks.CountPositions()) / tracks.Count)
        );
        double unit = tracks.Description.Calendar is null ? tracks.Description.SecondsPerUnit ?? double.NaN : 1,
            seconds = least * unit;
        return seconds is >= 1 and <= CalendarRule.SecondsPerDay
                ? Array.Find(RoundSeconds, step => step >= seconds) / unit
            : seconds > CalendarRule.SecondsPerDay
                ? RoundUp(seconds / CalendarRule.SecondsPerDay) * CalendarRule.SecondsPerDay / unit
            : RoundUp(least);
    }

    /// <summary>The times from first to last that are a whole number of steps from the origin.</summary>
    public static double[] Every(double step, double origin, double first, double last)
    {
        double start = Math.Ceiling(((first - origin) / step) - 1e-9),
            count = Math.Floor(((last - origin) / step) + 1e-9) - start + 1;
        return count <= MostTimes
            ? [.. Enumerable.Range(0, (int)Math.Max(0, count)).Select(i => origin + ((start + i) * step))]
            : throw new InputException(
                Invariant(
                    $"That step makes {count:N0} times, and at most {MostTimes:N0} can be made. Resample to a longer step, or within a window."
                )
            );
    }

    /// <summary>The start of each month from first to last.</summary>
    public static double[] Months(CalendarRule calendar, double epochSeconds, double first, double last)
    {
        (int year, int month) = calendar.MonthOf(first + epochSeconds);
        return
        [
            .. Enumerable
                .Range(month - 1, MostTimes)
                .Select(i => calendar.Seconds(year + (i / 12), 1 + (i % 12), 1) - epochSeconds)
                .SkipWhile(time => time < first)
                .TakeWhile(time => time <= last),
        ];
    }

    /// <summary>To 1, 2 or 5 times a power of ten.</summary>
    private static double RoundUp(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power
            * (
                value <= power ? 1
                : value <= 2 * power ? 2
                : value <= 5 * power ? 5
                : 10
            );
    }
}
