using System.Globalization;
using System.Text.RegularExpressions;

namespace SpaceTimeDsl.Formats;

/// <summary>Decodes times by their units and calendar, as in section 4.4 of the CF conventions.</summary>
internal static partial class TimeUnits
{
    /// <summary>Turns dates into seconds since 1970, in place, and returns what the times then mean.</summary>
    public static TrajectoryDescription Decode(double[] times, string? units, string? calendarName, string place)
    {
        if (units is null || !Since().IsMatch(units))
            return new() { SecondsPerUnit = units is null ? null : TimeText.SecondsIn(units) };
        Match match = Pattern().Match(units.Trim());
        string name = calendarName?.Trim().ToLowerInvariant() ?? "standard";
        CalendarRule? calendar = name switch
        {
            "standard" or "gregorian" or "proleptic_gregorian" or "julian" or "utc" or "tai" or "" =>
                CalendarRule.Gregorian,
            "noleap" or "no_leap" or "365_day" => CalendarRule.NoLeap,
            "all_leap" or "366_day" => CalendarRule.AllLeap,
            "360_day" => CalendarRule.Days360,
            "none" => null,
            _ => throw new InputException(
                $"{place}: the calendar {UserText.Quote(name)} is not one of the CF conventions. Use standard, julian, noleap, all_leap or 360_day."
            ),
        };
        double? unit =
            match.Groups["unit"].Value.ToLowerInvariant() is "month" or "months" && calendar == CalendarRule.Days360
                ? 30 * CalendarRule.SecondsPerDay
                : TimeText.SecondsIn(match.Groups["unit"].Value);
        InputException Unreadable() =>
            new(
                $"{place}: the units {UserText.Quote(units)} cannot be read. Write them as in 'days since 2000-01-01 00:00:00'; months and years have no fixed length."
            );
        if (!match.Success || unit is null)
            throw Unreadable();
        if (calendar is null)
            return new() { SecondsPerUnit = unit };

        double Part(string group, double absent = 0) =>
            match.Groups[group].Success
                ? double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture)
                : absent;
        (int year, int month, int day) = ((int)Part("year"), (int)Part("month", 1), (int)Part("day", 1));
        bool isJulian =
            name == "julian"
            || (name is "standard" or "gregorian" or "" && (year, month, day).CompareTo((1582, 10, 15)) < 0);
        if (
            month is < 1 or > 12
            || day < 1
            || day > calendar.DaysIn(isJulian ? year % 4 : year, month)
            || Part("hour") > 24
            || Part("minute") > 59
            || Part("second") >= 61
        )
        {
            throw Unreadable();
        }

        double zone = (match.Groups["sign"].Value == "-" ? -1 : 1) * ((60 * Part("zoneHour")) + Part("zoneMinute"));
        double origin =
            (isJulian ? JulianSeconds(year, month, day) : calendar.Seconds(year, month, day))
            + (3600 * Part("hour"))
            + (60 * (Part("minute") - zone))
            + Part("second");

        // Fractions of a day are inexact, and must still meet the same instant from another file.
        double ticks = unit > 1 ? 1e3 : 1e6;
        for (int i = 0; i < times.Length; i++)
        {
            double seconds = origin + (times[i] * unit.Value),
                whole = Math.Floor(seconds);
            times[i] = whole + (Math.Round((seconds - whole) * ticks) / ticks);
        }

        return calendar == CalendarRule.Gregorian
            ? new() { Epoch = DateTimeOffset.UnixEpoch }
            : new() { ModelCalendar = calendar };
    }

    /// <summary>An undeclared fill value shows as a time that no data has.</summary>
    public static void RequirePlausible(double first, double last, TrajectoryDescription clock, string source)
    {
        if (
            !(Math.Max(-first, last) < 1e100)
            || (
                clock.Calendar is { } calendar
                && (
                    first < calendar.Seconds(clock.Epoch is null ? 0 : 1, 1, 1) || last > calendar.Seconds(9999, 12, 30)
                )
            )
        )
        {
            throw new InputException(
                $"{source}: some times are {(clock.Calendar is null ? "too large to be times" : "outside the years 1 to 9999")}. Check their units, and name a number that stands for a missing time with --fill-value."
            );
        }
    }

    /// <summary>Through the Julian day number, with years that begin in March.</summary>
    private static double JulianSeconds(int year, int month, int day)
    {
        (int years, int months) = month > 2 ? (year + 4800, month - 3) : (year + 4799, month + 9);
        return (day + (((153 * months) + 2) / 5) + (365 * years) + (years / 4) - 32083 - 2440588)
            * CalendarRule.SecondsPerDay;
    }

    [GeneratedRegex(@"\s(since|after|from|ref)\s", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Since();

    [GeneratedRegex(
        """
            ^(?<unit>[a-z]+) \s+ (since|after|from|ref) \s+
            ( (?<year>[0-9]{1,4}) ( [-/] (?<month>[0-9]{1,2}) ( [-/] (?<day>[0-9]{1,2}) )? )? | (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2}) )
            ( ([T_]|\s+) (?<hour>[0-9]{1,2}) ( :? (?<minute>[0-9]{1,2}) ( :? (?<second>[0-9]{1,2}(\.[0-9]*)?) )? )? )?
            \s* (Z|UTC|GMT)? ( \s* ((?<sign>[-+])|(?<=\s)) (?<zoneHour>[01]?[0-9]) ( :? (?<zoneMinute>[0-5][0-9]) )? )? $
            """,
        RegexOptions.IgnorePatternWhitespace
            | RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
            | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();
}
