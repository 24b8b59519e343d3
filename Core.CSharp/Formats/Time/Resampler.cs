namespace SpaceTimeDsl.Formats;

/// <summary>Makes time slices of observations as a <see cref="Resampling"/> asks, and says what that set aside.</summary>
internal sealed class Resampler
{
    private readonly Tracks tracks;
    private readonly Resampling plan;
    private readonly ReadContext context;
    private readonly TrajectoryDescription clock;
    private readonly double? from;
    private readonly double first;
    private readonly double last;

    public Resampler(Tracks tracks, ReadContext context)
    {
        (this.tracks, plan, this.context, clock) = (
            tracks,
            context.Options.Resampling ?? new(),
            context,
            tracks.Description
        );
        from = plan.WindowStart is null
            ? null
            : TimeText.ParseInstant(clock, plan.WindowStart, context.Options.DateOrder);
        first = Math.Max(tracks.Times[0], from ?? double.MinValue);
        last = Math.Min(
            tracks.Times[^1],
            plan.WindowEnd is null
                ? double.MaxValue
                : TimeText.ParseInstant(clock, plan.WindowEnd, context.Options.DateOrder)
        );
        if (first > last)
        {
            throw Empty(
                "The window holds none of the times",
                "Give a window within that, with the earlier time first."
            );
        }
    }

    /// <summary>The step, if it was chosen here rather than by the user.</summary>
    public string? StepChosen { get; private set; }

    /// <param name="sharesClock">Whether the source lists the same times for all trajectories, however few are seen at each.</param>
    /// <param name="among">The trajectories to consider; all if null.</param>
    public Trajectories Run(bool sharesClock, int[]? among = null)
    {
        int[] chosen = Lasting(among ?? [.. Enumerable.Range(0, tracks.Count)]);
        double? longestGap = plan.MaxGap is null ? null : TimeText.ParseSpan(clock, plan.MaxGap, "--max-gap");
        string? asked = plan.Step?.Trim().ToLowerInvariant();
        if (asked == "none" || (asked is null && (sharesClock || first == last || !CommonClock.IsLacking(tracks))))
            return AsRecorded(chosen);

        double step =
            asked is null ? CommonClock.ChooseStep(tracks, last - first)
            : asked == "monthly" ? 31 * CalendarRule.SecondsPerDay
            : TimeText.ParseSpan(
                clock,
                asked switch
                {
                    "hourly" => "1h",
                    "daily" => "1d",
                    "weekly" => "7d",
                    _ => asked,
                },
                "--resample"
            );
        double[] times =
            asked != "monthly"
                ? CommonClock.Every(step, from ?? -clock.EpochSeconds, first, last)
                : CommonClock.Months(
                    clock.Calendar
                        ?? throw new InputException(
                            "The times are plain numbers, not dates, so they have no months. Resample to a step, as in --resample 10."
                        ),
                    clock.EpochSeconds,
                    first,
                    last
                );
        if (times.Length == 0)
            throw Empty("No time of that step falls within the data", "Resample to a shorter step.");

        (Trajectories result, long inGaps) = Interpolation.Run(
            tracks,
            chosen,
            times,
            step,
            longestGap,
            context.Execution
        );
        string stepText = asked == "monthly" ? "the start of each month" : $"a step of {TimeText.Span(clock, step)}";
        StepChosen = asked is null ? TimeText.Span(clock, step) : null;
        if (StepChosen is not null)
        {
            context.Warnings.Add(
                Invariant(
                    $"A slice for each of the {tracks.Times.Length:N0} distinct times would be nearly empty, so positions were interpolated to {stepText}. Choose another with --resample, or keep the times with --resample none."
                )
            );
        }

        context.Notes.Add(
            Invariant(
                $"Resampled to {stepText}: {result.Count:N0} trajectories × {times.Length:N0} times, {result.PositionCount:N0} positions."
            )
        );
        if (inGaps > 0)
        {
            context.Notes.Add(
                Invariant(
                    $"{inGaps:N0} positions fall in gaps too long to interpolate across, and are missing. Set the longest gap with --max-gap."
                )
            );
        }

        return result.PositionCount > 0
            ? result
            : throw Empty(
                "No trajectory has a position at the resampled times",
                "Resample to a shorter step, or allow a longer --max-gap."
            );
    }

    private Trajectories AsRecorded(int[] chosen)
    {
        if (plan.MaxGap is not null)
        {
            context.Warnings.Add(
                "--max-gap has no effect, since the times were kept as recorded. Give a step with --resample."
            );
        }

        int start = Array.FindIndex(tracks.Times, time => time >= first),
            end = Array.FindLastIndex(tracks.Times, time => time <= last) + 1;
        return start < end
            ? tracks.AsRecorded(chosen, start, end - start, context.Execution)
            : throw Empty("The window holds none of the times", "Give a wider window.");
    }

    /// <summary>The trajectories that reach into the window, and last long enough in it.</summary>
    private int[] Lasting(int[] among)
    {
        if (plan is { WindowStart: null, WindowEnd: null, MinLifetime: null })
            return among;
        double least = plan.MinLifetime is null
            ? 0
            : TimeText.ParseSpan(clock, plan.MinLifetime, "--min-lifetime") * (1 - 1e-12);
        int[] chosen = tracks.Portion.Combined(
            Array.FindAll(among, track =>
                tracks.SlicesOf(track) is [_, ..] slices
                && Math.Min(last, tracks.Times[slices[^1]]) - Math.Max(first, tracks.Times[slices[0]]) >= least
            )
        );
        if (chosen.Length == 0)
        {
            throw Empty(
                "No trajectory lasts long enough in the window",
                "Give a shorter --min-lifetime or a wider --window."
            );
        }

        if (chosen.Length < among.Length)
        {
            context.Notes.Add(
                Invariant(
                    $"Left out {among.Length - chosen.Length:N0} of {among.Length:N0} trajectories that {(least > 0 ? $"last less than {plan.MinLifetime}" : "lie outside the window")}."
                )
            );
        }

        return chosen;
    }

    private InputException Empty(string cause, string remedy) =>
        new(
            $"{cause}: the data runs from {TimeText.Instant(clock, tracks.Times[0])} to {TimeText.Instant(clock, tracks.Times[^1])}. {remedy}"
        );
}
