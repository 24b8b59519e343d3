using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>Reads the numbers of one file, learning its decimal mark as it goes and objecting if that changes or stays in doubt.</summary>
internal sealed class NumberParser(DecimalMark? given)
{
    private const int LongestNumber = 128;

    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(".,' \u00A0\u202F");

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = new HashSet<string>(
        ["", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "nat", "null", "none", "missing", "-", "--", ".", "?", "\\n"],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly DecimalMark? chosen = given;
    private DecimalMark? mark = given;
    private bool markIsCertain = given is not null;
    private string? doubtful;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool IsMissing(ReadOnlySpan<char> field) => MissingWords.Contains(field);

    public static bool IsNumber(string field) =>
        new NumberParser(null).TryParse(field, out double value) && !double.IsNaN(value);

    /// <summary>A missing value is NaN.</summary>
    public bool TryParse(ReadOnlySpan<char> field, out double value) =>
        (mark == DecimalMark.Point && TryParsePlain(field, out value)) || TryParseAny(field, out value);

    /// <summary>Why a field that did not parse is no number, and what to do.</summary>
    public string Objection(ReadOnlySpan<char> field) =>
        IsNumber(field.ToString())
            ? $"{UserText.Quote(field)} does not use the decimal {(mark == DecimalMark.Comma ? "comma" : "point")} of the other numbers. Use one mark throughout; if the other groups thousands, name the decimal one with --decimal-mark point or --decimal-mark comma."
            : $"{UserText.Quote(field)} is not a number. Correct it, or leave the field empty if the position is missing.";

    /// <summary>Objects if every comma could as well have grouped thousands. Files with semicolons have them because of decimal commas.</summary>
    public void RequireCertainty(string path, char separator)
    {
        if (mark == DecimalMark.Comma && !markIsCertain && separator != ';')
        {
            throw new InputException(
                $"{path}: the comma in {UserText.Quote(doubtful)} could mark decimals or thousands, and no other number settles it. Say which mark is the decimal one with --decimal-mark comma or --decimal-mark point."
            );
        }
    }

    /// <summary>Up to 15 digits and a power of ten are both exact, so their quotient is correctly rounded (Clinger, 1990).</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static bool TryParsePlain(ReadOnlySpan<char> field, out double value)
    {
        int sign = field is ['-', ..] ? 1 : 0,
            at = sign;
        long digits = 0;
        for (; at < field.Length && char.IsAsciiDigit(field[at]); at++)
            digits = (10 * digits) + (field[at] - '0');
        int whole = at - sign,
            fraction = 0;
        if (at < field.Length && field[at] == '.')
        {
            for (at++; at < field.Length && char.IsAsciiDigit(field[at]); at++, fraction++)
                digits = (10 * digits) + (field[at] - '0');
        }

        if (at < field.Length || whole + fraction > 15)
            return double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        value = (1.0 - (2 * sign)) * digits / PowersOfTen[fraction];
        return whole + fraction > 0;
    }

    /// <summary>Whether a mark splits digits as in 12,345,678.</summary>
    private static bool GroupsThousands(ReadOnlySpan<char> whole, char mark)
    {
        whole = whole.TrimStart("+-");
        for (int i = 0; i < whole.Length; i++)
        {
            if ((whole.Length - i) % 4 == 0 ? whole[i] != mark : !char.IsAsciiDigit(whole[i]))
                return false;
        }

        return whole is [>= '1' and <= '9', _, _, _, _, ..];
    }

    private bool TryParseAny(ReadOnlySpan<char> field, out double value)
    {
        value = double.NaN;
        if (IsMissing(field) || field.Length > LongestNumber)
            return field.Length <= LongestNumber;
        Span<char> text = stackalloc char[field.Length];
        field.Replace(text, '\u2212', '-');
        text.Replace('D', 'e');
        text.Replace('d', 'e');

        DecimalMark? shown = chosen ?? MarkShownBy(text) ?? mark;
        if (mark is not null && shown != mark)
            return false;
        char decimals = shown == DecimalMark.Comma ? ',' : '.';
        int end = text.IndexOf(decimals) is >= 0 and var at ? at : text.Length,
            length = 0;
        int group = text[..end].IndexOfAny(GroupMarks);
        bool grouped = group >= 0 && GroupsThousands(text[..end], text[group]),
            couldGroup = GroupsThousands(text, ',');
        for (int i = 0; i < text.Length; i++)
        {
            if (!grouped || i >= end || i < group || (end - i) % 4 != 0)
            {
                text[length++] =
                    text[i] == decimals ? '.'
                    : text[i] == '.' ? '?'
                    : text[i];
            }
        }

        if (text[..length].TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
            value = double.PositiveInfinity;
        else if (!double.TryParse(text[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return false;
        mark = shown;
        markIsCertain |= field.Contains(',') && !couldGroup;
        doubtful ??= couldGroup ? field.ToString() : null;
        return true;
    }

    /// <summary>The last mark in a number is its decimal mark, unless it is there twice.</summary>
    private static DecimalMark? MarkShownBy(ReadOnlySpan<char> text) =>
        text.LastIndexOfAny('.', ',') is >= 0 and var last
            ? (text[last] == ',') == (text.Count(text[last]) == 1)
                ? DecimalMark.Comma
                : DecimalMark.Point
            : null;
}
