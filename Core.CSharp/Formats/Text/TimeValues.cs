using System.Globalization;

namespace SpaceTimeDsl.Formats;

/// <summary>Interprets a whole column of times at once, since one value alone may not show how to read it.</summary>
internal static class TimeValues
{
    /// <summary>The column's distinct values as numbers; for dates, as seconds since the epoch that is returned.</summary>
    public static (double[] Times, DateTimeOffset? Epoch) Of(TextColumn column, NumberParser numbers, DateOrder? order)
    {
        List<string> texts = column.Values;
        InputException Unreadable(int index, string expected) =>
            new(
                $"{column.PlaceOf(index)}: the time {UserText.Quote(texts[index])} is not {expected}. Correct it, or name another column with --time."
            );
        if (texts.TrueForAll(text => text.Length == texts[0].Length && Packed(text) is not null))
            return ([.. texts.Select(text => Packed(text)!.Value)], DateTimeOffset.UnixEpoch);
        if (
            DateParser.Parse(texts[0], DateOrder.DayFirst) is null
            && DateParser.Parse(texts[0], DateOrder.MonthFirst) is null
        )
        {
            double[] times = new double[texts.Count];
            for (int i = 0; i < times.Length; i++)
            {
                if (
                    !(numbers.TryParse(texts[i], out times[i]) && double.IsFinite(times[i]))
                    && !TryParseClock(texts[i], out times[i])
                )
                {
                    throw Unreadable(
                        i,
                        i == 0 ? "a number or a date such as 2008-01-31 12:00" : "a number like those before it"
                    );
                }
            }

            return (times, null);
        }

        double?[] dayFirst = [.. texts.Select(text => DateParser.Parse(text, order ?? DateOrder.DayFirst))];
        double?[] monthFirst = order is null
            ?
            [
                .. texts.Select(
                    (text, i) =>
                        text is [_, _, >= '0' and <= '9', >= '0' and <= '9', '-', ..]
                            ? dayFirst[i]
                            : DateParser.Parse(text, DateOrder.MonthFirst)
                ),
            ]
            : dayFirst;
        int dayFirstFails = Array.IndexOf(dayFirst, null),
            monthFirstFails = Array.IndexOf(monthFirst, null);
        if (dayFirstFails >= 0 && monthFirstFails >= 0)
        {
            throw Unreadable(
                Math.Max(dayFirstFails, monthFirstFails),
                order is null ? "a date like those before it" : "a date in the order that --date-order gives"
            );
        }

        int differs =
            dayFirstFails < 0 && monthFirstFails < 0 ? dayFirst.AsSpan().CommonPrefixLength(monthFirst) : texts.Count;
        if (differs < texts.Count)
        {
            throw new InputException(
                $"{column.PlaceOf(differs)}: in {UserText.Quote(texts[differs])} either number could be the month, and no other date settles it. Give --date-order day-first or --date-order month-first."
            );
        }

        return (
            Array.ConvertAll(dayFirstFails < 0 ? dayFirst : monthFirst, time => time!.Value),
            DateTimeOffset.UnixEpoch
        );
    }

    /// <summary>A date as bare digits, such as 20080131 or 200801311200. Read as a number, it would jump at the end of each month.</summary>
    private static double? Packed(string text) =>
        text is (['1', '9', ..] or ['2', '0', ..]) and { Length: 8 or 10 or 12 or 14 } && text.All(char.IsAsciiDigit)
            ? DateParser.Parse($"{text[..8]}T{text[8..].PadRight(6, '0')}", DateOrder.DayFirst)
            : null;

    /// <summary>A time of day or an elapsed time, as seconds.</summary>
    private static bool TryParseClock(string text, out double seconds)
    {
        seconds = 0;
        string[] parts = text.Split(':');
        for (int i = 0; i < parts.Length; i++)
        {
            if (
                !double.TryParse(
                    parts[i],
                    i == 2 ? NumberStyles.AllowDecimalPoint : NumberStyles.None,
                    CultureInfo.InvariantCulture,
                    out double part
                ) || !(part < (i > 0 ? 60 : 1e9))
            )
            {
                return false;
            }

            seconds += part * Math.Pow(60, 2 - i);
        }

        return parts.Length is 2 or 3;
    }
}
