using System.Globalization;
using System.Text.RegularExpressions;

namespace SpaceTimeDsl.Formats;

/// <summary>Reads dates in their usual spellings, as seconds since 1970 in UTC. A date with no zone is taken to be in UTC.</summary>
internal static partial class DateParser
{
    private const int LongestDate = 100;

    private static readonly string[] Months =
    [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];

    /// <summary>Null if the text is no date under this order. The order matters only where the year comes last and the month is a number.</summary>
    public static double? Parse(string text, DateOrder order) =>
        ParsePlain(text) ?? Parse(text, order, CalendarRule.Gregorian);

    public static double? Parse(string text, DateOrder order, CalendarRule calendar)
    {
        Match match =
            text.Length <= LongestDate
                ? Pattern().Match(YearAfterClock().Replace(text, "${date} ${year} ${clock}"))
                : Match.Empty;
        if (!match.Success)
            return null;
        int Number(string group) =>
            match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        (int year, int month, int day) = (
            Number("year"),
            Number("month"),
            match.Groups["day"].Success ? Number("day") : 1
        );
        if (match.Groups["first"].Success)
        {
            (day, month) =
                order == DateOrder.DayFirst ? (Number("first"), Number("second")) : (Number("second"), Number("first"));
        }

        if (match.Groups["name"].Success)
        {
            month =
                1
                + Array.FindIndex(Months, name =>
                    name.StartsWith(match.Groups["name"].Value, StringComparison.OrdinalIgnoreCase)
                );
        }

        if (match.Groups["ordinal"].Success)
        {
            for ((month, day) = (1, Number("ordinal")); month < 12 && day > calendar.DaysIn(year, month); month++)
                day -= calendar.DaysIn(year, month);
        }

        // POSIX's rule for years of two digits.
        year +=
            match.Groups["year"].Length > 2 ? 0
            : year < 69 ? 2000
            : 1900;
        int hour = Number("hour"),
            minute = Number("minute");
        double second = match.Groups["seconds"].Success
            ? double.Parse(match.Groups["seconds"].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;
        if (match.Groups["half"].Success)
            hour = hour is < 1 or > 12 ? 99 : (hour % 12) + (match.Groups["half"].Value is "p" or "P" ? 12 : 0);
        if (
            year < 1
            || month is < 1 or > 12
            || day < 1
            || day > calendar.DaysIn(year, month)
            || minute > 59
            || second >= 61
            || hour + minute + second > (hour == 24 ? 24 : 999)
            || hour > 24
        )
        {
            return null;
        }

        int zone = (match.Groups["sign"].Value == "+" ? 1 : -1) * ((60 * Number("zoneHour")) + Number("zoneMinute"));
        return calendar.Seconds(year, month, day) + (3600 * hour) + (60 * (minute - zone)) + second;
    }

    /// <summary>ISO 8601 in UTC, with only as many decimals as are needed.</summary>
    public static string Format(DateTimeOffset epoch, double seconds) =>
        epoch
            .UtcDateTime.AddTicks(10 * (long)Math.Round(seconds * 1e6))
            .ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>Unaligned clocks give millions of distinct dates, nearly always as 2008-01-31T12:00:00Z, which is read without the pattern.</summary>
    private static double? ParsePlain(ReadOnlySpan<char> text)
    {
        text =
            text is [.., 'Z'] ? text[..^1]
            : text.EndsWith("+00:00") ? text[..^6]
            : text;
        if (
            text is not [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', _, _, ':', _, _, ':', _, _, ..]
            || (text.Length > 19 && (text[19] != '.' || text.Length is 20 or > 29))
        )
        {
            return null;
        }

        (int year, int month, int day) = (Digits(text[..4]), Digits(text[5..7]), Digits(text[8..10]));
        (int hour, int minute, int second, int fraction) = (
            Digits(text[11..13]),
            Digits(text[14..16]),
            Digits(text[17..19]),
            text.Length > 19 ? Digits(text[20..]) : 0
        );
        if (
            year < 1
            || month is < 1 or > 12
            || day < 1
            || day > DateTime.DaysInMonth(year, month)
            || hour is < 0 or > 23
            || minute is < 0 or > 59
            || second is < 0 or > 59
            || fraction < 0
        )
        {
            return null;
        }

        return CalendarRule.Gregorian.Seconds(year, month, day)
            + (3600 * hour)
            + (60 * minute)
            + (fraction == 0 ? second : double.Parse(text[17..], CultureInfo.InvariantCulture));
    }

    /// <summary>−1 for anything but digits.</summary>
    private static int Digits(ReadOnlySpan<char> text)
    {
        int value = 0;
        foreach (char c in text)
            value = value >= 0 && char.IsAsciiDigit(c) ? (10 * value) + (c - '0') : -1;
        return value;
    }

    [GeneratedRegex(
        """
            ^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
            (?: (?<year>[0-9]{4}) (?<mark>[-/.]) (?<month>[0-9]{1,2}) \k<mark> (?<day>[0-9]{1,2})
              | (?<year>[0-9]{4}) - (?<month>[0-9]{2}) $
              | (?<year>[0-9]{4}) - (?<ordinal>[0-9]{3})
              | (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2}) (?=[T_\s])
              | (?<year>[0-9]{4}) [-/\s] (?<name>[a-z]{3,9}) [-/\s] (?<day>[0-9]{1,2})
              | (?<first>[0-9]{1,2}) (?<mark>[-/.]) (?<second>[0-9]{1,2}) \k<mark> (?<year>[0-9]{4}|[0-9]{2})
              | (?<day>[0-9]{1,2}) (?:st|nd|rd|th|\.)? [-/\s]? (?<name>[a-z]{3,9}) \.?,? [-/\s]? (?<year>[0-9]{4}|[0-9]{2})
              | (?<name>[a-z]{3,9}) \.? [-/\s]+ (?<day>[0-9]{1,2}) (?:st|nd|rd|th)? ,? [-/\s]+ (?<year>[0-9]{4}) )
            (?: (?:[T_:]|,?\s+) (?<hour>[0-9]{1,2}(?=:|\s*[ap])|[0-9]{2}) (?: :? (?<minute>[0-9]{2}|[0-9](?![0-9])) (?: :? (?<seconds>[0-9]{1,2}(?:[.,][0-9]+)?) )? )? (?:\s*(?<half>[ap])\.?m\.?)?
                (?: \s* (?:UTC|GMT)? (?<sign>[-+]) (?<zoneHour>[01]?[0-9]) (?: :? (?<zoneMinute>[0-5][0-9]) )? )? )?
            (?:\s*(?:Z|UTC|GMT))?$
            """,
        RegexOptions.IgnorePatternWhitespace
            | RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
            | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();

    /// <summary>As C's asctime and the date command write it: Tue Jan  1 12:00:00 UTC 2008.</summary>
    [GeneratedRegex(
        @"(?<date>[a-z]\s+[0-9]{1,2})\s+(?<clock>[0-9]{1,2}:[0-9:.]+(\s+\S+)?)\s+(?<year>[0-9]{4})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex YearAfterClock();
}
