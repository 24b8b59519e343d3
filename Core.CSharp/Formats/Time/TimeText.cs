using System.Globalization;

namespace SpaceTimeDsl.Formats;

/// <summary>Times and spans of time as people write them, for one set of trajectories.</summary>
internal static class TimeText
{
    private const string LettersAndSpace = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ ";

    // Spans are rounded to hide the error of their arithmetic: to microseconds, or below a second to picoseconds.
    private const int DecimalsOfLongSpan = 6;
    private const int DecimalsOfShortSpan = 12;

    /// <summary>The plural name of the unit that is this long.</summary>
    public static string UnitName(double seconds) => FixedUnit.OfLength(seconds).PluralName;

    public static string Instant(TrajectoryDescription clock, double time)
    {
        if (clock.Epoch is DateTimeOffset epoch)
            return IsoDate.Format(epoch, time);
        if (clock.ModelCalendar is not CalendarRule calendar)
            return Invariant($"{time:G12}");

        // January 1970 has every day that a model's month can have, 30 February included.
        (int year, int month) = calendar.MonthOf(time);
        double intoMonth = time - calendar.Seconds(year, month, 1);
        string dayAndClock = IsoDate.Format(DateTimeOffset.UnixEpoch, intoMonth)["1970-01".Length..];
        return Invariant($"{year:0000}-{month:00}{dayAndClock}");
    }

    public static string Span(TrajectoryDescription clock, double span)
    {
        if (SecondsPerUnit(clock) is not double secondsPerUnit)
            return Invariant($"{span:G9}");
        double unrounded = span * secondsPerUnit;
        double seconds = Math.Round(unrounded, unrounded < 1 ? DecimalsOfShortSpan : DecimalsOfLongSpan);
        FixedUnit unit = FixedUnit.ToWrite(seconds);
        return Invariant($"{seconds / unit.Seconds:G9}{unit.Symbol}");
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

        double? dayFirst = DateParser.Parse(text, order ?? DateOrder.DayFirst, calendar);
        double? monthFirst = DateParser.Parse(text, order ?? DateOrder.MonthFirst, calendar);
        bool isAmbiguous = dayFirst is not null && monthFirst is not null && dayFirst != monthFirst;
        if (!isAmbiguous && (dayFirst ?? monthFirst) is double seconds)
            return seconds - clock.EpochSeconds;
        throw new InputException(
            "The times are dates, so --window takes two dates such as 2005-01-31 or 2005-01-31T12:00, "
                + $"not {UserText.Quote(text)}."
        );
    }

    /// <summary>A span such as 6h, in the unit of the trajectories' times.</summary>
    public static double ParseSpan(TrajectoryDescription clock, string text, string flag)
    {
        string digits = text.AsSpan().TrimEnd(LettersAndSpace).ToString();
        string unit = text[digits.Length..].Trim();
        if (Number(digits) is not double number || number <= 0)
            throw NotASpan(text, flag);
        if (unit.Length == 0)
        {
            if (clock.Calendar is null)
                return number;
            throw new InputException(
                $"The times are dates, so {flag} {digits} needs a unit, as in {digits}h or {digits}d."
            );
        }

        double seconds = number * (SecondsIn(unit, clock) ?? throw NotASpan(text, flag));
        if (SecondsPerUnit(clock) is double secondsPerUnit)
            return seconds / secondsPerUnit;
        throw new InputException(
            $"The times are plain numbers of no known unit, so {flag} takes a plain number, not {UserText.Quote(text)}."
        );
    }

    private static double? SecondsIn(string unit, TrajectoryDescription clock)
    {
        if (unit.ToLowerInvariant() is not ("y" or "year" or "years"))
            return FixedUnit.Named(unit)?.Seconds;

        // Seconds count from the epoch, so the start of the next year is a year's length.
        CalendarRule calendar = clock.ModelCalendar ?? CalendarRule.NoLeap;
        return calendar.Seconds(CalendarRule.EpochYear + 1, 1, 1);
    }

    /// <summary>Dates are held as seconds. Null for plain numbers of no known unit.</summary>
    private static double? SecondsPerUnit(TrajectoryDescription clock) =>
        clock.Calendar is null ? clock.SecondsPerUnit : 1;

    private static double? Number(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    private static InputException NotASpan(string text, string flag)
    {
        string words = flag == "--resample" ? ", or monthly, or none" : "";
        return new InputException(
            $"{flag} takes a positive span of time such as 90s, 30min, 6h, 10d or 1y{words}, "
                + $"not {UserText.Quote(text)}."
        );
    }
}
