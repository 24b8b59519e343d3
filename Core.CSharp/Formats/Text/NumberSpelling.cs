using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>The ways to write one number: with either decimal mark, in groups of thousands, as Fortran does.</summary>
internal static class NumberSpelling
{
    /// <summary>A double holds every whole number of this many digits.</summary>
    private const int MostExactDigits = 15;

    /// <summary>A mark and three digits.</summary>
    private const int GroupLength = 4;

    private const char UnicodeMinus = '\u2212';

    /// <summary>The last two are the no-break space and its narrow form.</summary>
    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(".,' \u00A0\u202F");

    private static ReadOnlySpan<double> PowersOfTen =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>
    /// Reads a number with a decimal point and no groups. Up to 15 digits and a power of ten are both exact, so their
    /// quotient is correctly rounded (Clinger, 1990).
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static bool TryParsePlain(ReadOnlySpan<char> field, out double value)
    {
        int signLength = field is ['-', ..] ? 1 : 0;
        long digits = 0;
        int end = AppendDigits(field, signLength, ref digits);
        int wholeDigits = end - signLength;
        int decimals = 0;
        if (end < field.Length && field[end] == '.')
        {
            int afterPoint = end + 1;
            end = AppendDigits(field, afterPoint, ref digits);
            decimals = end - afterPoint;
        }

        int digitCount = wholeDigits + decimals;
        if (end < field.Length || digitCount > MostExactDigits)
            return double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

        // ±1 without a branch, which mixed signs would mispredict.
        double sign = 1.0 - (2 * signLength);
        value = sign * digits / PowersOfTen[decimals];
        return digitCount > 0;
    }

    /// <summary>Copies a number with a hyphen for a typeset minus, and with e for Fortran's exponent D.</summary>
    public static void CopyWithUsualSymbols(ReadOnlySpan<char> field, Span<char> text)
    {
        field.Replace(text, UnicodeMinus, '-');
        text.Replace('D', 'e');
        text.Replace('d', 'e');
    }

    /// <summary>Reads a number with a known decimal mark, and perhaps in groups. Overwrites the text.</summary>
    public static bool TryParseMarked(Span<char> text, char decimalMark, out double value)
    {
        text = WithoutGroupMarks(text, decimalMark);
        if (decimalMark != '.')
        {
            // A point that neither groups nor marks the decimals must fail to parse.
            text.Replace('.', '?');
            text.Replace(decimalMark, '.');
        }

        if (text.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            value = double.PositiveInfinity;
            return true;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>The last mark in a number is its decimal mark, unless it is there twice.</summary>
    public static DecimalMark? MarkShownBy(ReadOnlySpan<char> text)
    {
        int last = text.LastIndexOfAny('.', ',');
        if (last < 0)
            return null;
        bool isOnlyOne = text.Count(text[last]) == 1;
        if (text[last] == ',')
            return isOnlyOne ? DecimalMark.Comma : DecimalMark.Point;
        return isOnlyOne ? DecimalMark.Point : DecimalMark.Comma;
    }

    /// <summary>Whether a mark splits digits as in 12,345,678.</summary>
    public static bool GroupsThousands(ReadOnlySpan<char> whole, char mark)
    {
        whole = whole.TrimStart("+-");
        for (int i = 0; i < whole.Length; i++)
        {
            bool fits = StartsGroup(i, whole.Length) ? whole[i] == mark : char.IsAsciiDigit(whole[i]);
            if (!fits)
                return false;
        }

        return whole.Length > GroupLength && whole[0] is >= '1' and <= '9';
    }

    /// <summary>Appends a run of digits to a number, and returns where the run ends.</summary>
    [MethodImpl(Simd.Inline)]
    private static int AppendDigits(ReadOnlySpan<char> text, int start, ref long number)
    {
        int at = start;
        while (at < text.Length && char.IsAsciiDigit(text[at]))
        {
            number = (10 * number) + (text[at] - '0');
            at++;
        }

        return at;
    }

    private static bool StartsGroup(int index, int wholeLength) => (wholeLength - index) % GroupLength == 0;

    /// <summary>Closes up the groups of the whole part in place, if they are regular.</summary>
    private static Span<char> WithoutGroupMarks(Span<char> text, char decimalMark)
    {
        int decimalsAt = text.IndexOf(decimalMark);
        ReadOnlySpan<char> whole = decimalsAt >= 0 ? text[..decimalsAt] : text;
        int firstMark = whole.IndexOfAny(GroupMarks);
        if (firstMark < 0 || !GroupsThousands(whole, whole[firstMark]))
            return text;

        int length = firstMark;
        for (int i = firstMark; i < text.Length; i++)
        {
            bool isMark = i < whole.Length && StartsGroup(i, whole.Length);
            if (!isMark)
                text[length++] = text[i];
        }

        return text[..length];
    }
}
