using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Tells from a file's first bytes whether it is text, and in which encoding.</summary>
internal static class TextEncoding
{
    private const int BytesChecked = 512;
    private const char ControlZ = '\x1a';
    private const char Escape = '\x1b';

    private static UTF8Encoding Utf8 => new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>A byte-order mark decides; then the name that the user gave; then the pattern of zero bytes.</summary>
    public static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> start, string? name) =>
        start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Utf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Utf32(bigEndian: false), 4),
            [0, 0, 0xFE, 0xFF, ..] => (Utf32(bigEndian: true), 4),
            [0xFF, 0xFE, ..] => (Utf16(bigEndian: false), 2),
            [0xFE, 0xFF, ..] => (Utf16(bigEndian: true), 2),
            _ when name is not null => (Named(name), 0),
            [not 0, 0, not 0, 0, ..] => (Utf16(bigEndian: false), 0),
            [0, not 0, 0, not 0, ..] => (Utf16(bigEndian: true), 0),
            _ => (Utf8, 0),
        };

    public static bool IsText(ReadOnlySpan<byte> start, Encoding encoding)
    {
        string sample = encoding.GetString(start[..Math.Min(BytesChecked, start.Length)]);
        return sample.All(OccursInText);
    }

    private static bool OccursInText(char character) =>
        character is >= ' ' or '\t' or '\r' or '\n' or '\f' or ControlZ or Escape;

    private static UnicodeEncoding Utf16(bool bigEndian) => new(bigEndian, byteOrderMark: false);

    private static UTF32Encoding Utf32(bool bigEndian) => new(bigEndian, byteOrderMark: false);

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"There is no text encoding called {UserText.Quote(name)}. "
                    + "Usual names are utf-8, windows-1252, latin1 and shift_jis.",
                error
            );
        }
    }
}
