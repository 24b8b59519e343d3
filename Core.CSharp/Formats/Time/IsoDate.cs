using System.Globalization;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Dates spelt as 2008-01-31T12:00:00Z. Unaligned clocks give millions of distinct dates, nearly always in this form,
/// so it is read without a regular expression.
/// </summary>
internal static class IsoDate
{
    /// <summary>The length of 2008-01-31T12:00:00.</summary>
    private const int LengthToSeconds = 19;

    private const int MostDecimals = 9;
    private const string UtcOffset = "+00:00";

    /// <summary>In UTC, with only as many decimals as are needed.</summary>
    public static string Format(DateTimeOffset epoch, double seconds)
    {
        long microseconds = (long)Math.Round(seconds * TimeSpan.MicrosecondsPerSecond);
        DateTime instant = epoch.UtcDateTime.AddTicks(TimeSpan.TicksPerMicrosecond * microseconds);
        return instant.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", CultureInfo.InvariantCulture);
    }

    /// <summary>Seconds since 1970, or null for any other spelling.</summary>
    public static double? Parse(ReadOnlySpan<char> text)
    {
        text = WithoutUtcMark(text);
        if (text is not [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', _, _, ':', _, _, ':', _, _, ..])
            return null;

        int year = Digits(text[..4]);
        int month = Digits(text[5..7]);
        int day = Digits(text[8..10]);
        if (!CalendarRule.Gregorian.HasDay(year, month, day))
            return null;

        int hour = Digits(text[11..13]);
        int minute = Digits(text[14..16]);
        int wholeSecond = Digits(text[17..LengthToSeconds]);
        int decimals = Decimals(text[LengthToSeconds..]);
        if (hour is < 0 or > 23 || minute is < 0 or > 59 || wholeSecond is < 0 or > 59 || decimals < 0)
            return null;

        double second = decimals == 0 ? wholeSecond : double.Parse(text[17..], CultureInfo.InvariantCulture);
        return CalendarRule.Gregorian.Seconds(year, month, day)
            + (TimeSpan.SecondsPerHour * hour)
            + (TimeSpan.SecondsPerMinute * minute)
            + second;
    }

    private static ReadOnlySpan<char> WithoutUtcMark(ReadOnlySpan<char> text)
    {
        if (text is [.., 'Z'])
            return text[..^1];
        return text.EndsWith(UtcOffset) ? text[..^UtcOffset.Length] : text;
    }

    /// <summary>The digits after a point; 0 for no text, and −1 for anything else.</summary>
    private static int Decimals(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty)
            return 0;
        ReadOnlySpan<char> digits = text[1..];
        return text[0] == '.' && digits.Length is >= 1 and <= MostDecimals ? Digits(digits) : -1;
    }

    /// <summary>−1 for anything but digits.</summary>
    private static int Digits(ReadOnlySpan<char> text)
    {
        int value = 0;
        foreach (char character in text)
        {
            if (!char.IsAsciiDigit(character))
                return -1;
            value = (10 * value) + (character - '0');
        }

        return value;
    }
}
