namespace SpaceTimeDsl.Formats;

/// <summary>
/// How to bring trajectories to common times. A span of time is a number with a unit, as in "90s", "30min", "6h",
/// "10d", "2w" or "1y"; where times are plain numbers, it is a plain number. Everything is optional.
/// </summary>
public sealed record Resampling
{
    /// <summary>
    /// A span, "monthly", or "none" for the times as recorded. By default a step is chosen only if the clocks are
    /// unaligned.
    /// </summary>
    public string? Step { get; init; }

    /// <summary>The first time to keep: a date such as "2005-01-01", or a number if the times are numbers.</summary>
    public string? WindowStart { get; init; }

    /// <summary>The last time to keep.</summary>
    public string? WindowEnd { get; init; }

    /// <summary>Trajectories whose observations in the window span less than this are left out.</summary>
    public string? MinLifetime { get; init; }

    /// <summary>
    /// The longest gap to interpolate across; by default the step, or 2.5 usual intervals between observations if that
    /// is longer.
    /// </summary>
    public string? MaxGap { get; init; }
}
