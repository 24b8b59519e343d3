using System.Buffers;
using System.Globalization;

namespace SpaceTimeDsl.Formats;

/// <summary>Keeps text from a user's file from acting as anything but text.</summary>
internal static class UserText
{
    private static readonly SearchValues<char> Separators = SearchValues.Create(",;\"\r\n\t");

    /// <summary>For a message: shortened, and in quotes.</summary>
    public static string Quote(ReadOnlySpan<char> text) => MessageText.Quote(text);

    /// <summary>For a terminal: control characters and direction overrides are spelled out.</summary>
    public static string Printable(string text) => MessageText.Printable(text);

    /// <summary>
    /// For a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe in front, as does text that
    /// already looks like that, so that <see cref="FromCell"/> can undo it.
    /// </summary>
    public static string Cell(string text)
    {
        string guarded = NeedsGuard(text) ? $"'{text}" : text;
        return NeedsQuotes(guarded) ? $"\"{guarded.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : guarded;
    }

    public static string FromCell(string text) => text.StartsWith('\'') && NeedsGuard(text) ? text[1..] : text;

    private static bool NeedsQuotes(ReadOnlySpan<char> text)
    {
        bool startsLikeComment = text is ['#' or '%' or '/', ..];
        bool isPadded = text.Trim().Length != text.Length;
        return text.ContainsAny(Separators) || startsLikeComment || isPadded;
    }

    private static bool NeedsGuard(string text)
    {
        ReadOnlySpan<char> bare = text.AsSpan().TrimStart('\'').TrimStart(' ');
        bool startsLikeFormula = bare is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
        return startsLikeFormula && !IsPlainNumber(bare);
    }

    /// <summary>It must end in a digit, since "-Infinity" parses too.</summary>
    private static bool IsPlainNumber(ReadOnlySpan<char> text) =>
        char.IsAsciiDigit(text[^1]) && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
