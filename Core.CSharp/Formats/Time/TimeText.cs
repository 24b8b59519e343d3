using System.Globalization;

namespace SpaceTimeDsl.Formats;

/// <summary>Times and spans of time as people write them, for one set of trajectories.</summary>
internal static class TimeText
{
    private static readonly (double Seconds, string[] Names)[] Units =
    [
        (86400, ["d", "day"]),
        (3600, ["h", "hr", "hour"]),
        (60, ["min", "minute"]),
        (1, ["s", "sec", "second"]),
        (1e-3, ["ms", "msec", "millisec", "millisecond"]),
        (1e-6, ["us", "usec", "microsec", "microsecond"]),
        (1e-9, ["ns", "nanosecond"]),
        (7 * 86400, ["w", "week"]),
    ];

    /// <summary>The length of a unit that is the same in every calendar, or null.</summary>
    public static double? SecondsIn(string unit)
    {
        string name = unit.Trim().ToLowerInvariant();
        return
            Array.Find(Units, each =>
                each.Names.Contains(name) || (name is [_, _, .., 's'] && each.Names.Contains(name[..^1]))
            )
                is { Seconds: > 0 } found
            ? found.Seconds
            : null;
    }

    public static string UnitName(double seconds) => $"{Array.Find(Units, each => each.Seconds == seconds).Names[^1]}s";

    public static string Instant(TrajectoryDescription clock, double time)
    {
        if (clock.Epoch is DateTimeOffset epoch)
            return DateParser.Format(epoch, time);
        if (clock.ModelCalendar is not CalendarRule calendar)
            return Invariant($"{time:G12}");
        (int year, int month) = calendar.MonthOf(time);
        return Invariant(
            $"{year:0000}-{month:00}{DateParser.Format(DateTimeOffset.UnixEpoch, time - calendar.Seconds(year, month, 1))[7..]}"
        );
    }

    public static string Span(TrajectoryDescription clock, double span)
    {
        if (UnitOf(clock) is not double unit)
            return Invariant($"{span:G9}");
        double seconds = Math.Round(span * unit, span * unit < 1 ? 12 : 6);
        (double length, string[] names) = Units.Take(3).FirstOrDefault(each => seconds % each.Seconds == 0, Units[3]);
        return Invariant($"{seconds / length:G9}{names[0]}");
    }

    public static double ParseInstant(TrajectoryDescription clock, string text, DateOrder? order)
    {
        if (clock.Calendar is not CalendarRule calendar)
        {
            return Number(text)
                ?? throw new InputException(
                    $"The times are plain numbers, so --window takes two numbers, not {UserText.Quote(text)}."
                );
        }

        double? dayFirst = DateParser.Parse(text, order ?? DateOrder.DayFirst, calendar),
            monthFirst = DateParser.Parse(text, order ?? DateOrder.MonthFirst, calendar);
        return (dayFirst ?? monthFirst) is double seconds && seconds == (monthFirst ?? dayFirst)
            ? seconds - clock.EpochSeconds
            : throw new InputException(
                $"The times are dates, so --window takes two dates such as 2005-01-31 or 2005-01-31T12:00, not {UserText.Quote(text)}."
            );
    }

    public static double ParseSpan(TrajectoryDescription clock, string text, string flag)
    {
        string digits = text.AsSpan().TrimEnd("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ ").ToString(),
            unit = text[digits.Length..].Trim();
        double? seconds = unit.ToLowerInvariant() is "y" or "year" or "years"
            ? (clock.ModelCalendar ?? CalendarRule.NoLeap).Seconds(1971, 1, 1)
            : SecondsIn(unit);
        if (Number(digits) is not (> 0 and var number) || (unit.Length > 0 && seconds is null))
        {
            throw new InputException(
                $"{flag} takes a positive span of time such as 90s, 30min, 6h, 10d or 1y{(flag == "--resample" ? ", or monthly, or none" : "")}, not {UserText.Quote(text)}."
            );
        }

        if (seconds is null)
        {
            return clock.Calendar is null
                ? number
                : throw new InputException(
                    $"The times are dates, so {flag} {digits} needs a unit, as in {digits}h or {digits}d."
                );
        }

        return number * seconds / UnitOf(clock)
            ?? throw new InputException(
                $"The times are plain numbers of no known unit, so {flag} takes a plain number, not {UserText.Quote(text)}."
            );
    }

    private static double? UnitOf(TrajectoryDescription clock) => clock.Calendar is null ? clock.SecondsPerUnit : 1;

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;
}
