using System.Buffers;
using System.Globalization;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Keeps text from a user's file from acting as anything but text.</summary>
internal static class UserText
{
    private const int LongestQuote = 60;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    /// <summary>For a message: shortened, and in quotes.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{Printable(text.Length > LongestQuote ? $"{text[..LongestQuote]}…" : text.ToString())}'";

    /// <summary>For a terminal: control characters and direction overrides are spelled out.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder();
        foreach (char c in text)
        {
            if (char.IsControl(c) || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
                printable.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            else
                printable.Append(c);
        }

        return printable.ToString();
    }

    /// <summary>
    /// For a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe in front, as does text that
    /// already looks like that, so that <see cref="FromCell"/> can undo it.
    /// </summary>
    public static string Cell(string text)
    {
        text = NeedsGuard(text) ? $"'{text}" : text;
        return
            text.AsSpan().ContainsAny(NeedQuotes)
            || text is ['#' or '%' or '/', ..]
            || text.AsSpan().Trim().Length != text.Length
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    public static string FromCell(string text) => text.StartsWith('\'') && NeedsGuard(text) ? text[1..] : text;

    private static bool NeedsGuard(string text) =>
        text.AsSpan().TrimStart('\'').TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] bare
        && !(
            char.IsAsciiDigit(bare[^1])
            && double.TryParse(bare, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        );
}
