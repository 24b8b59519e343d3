using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>The one place where a text file's bytes become characters.</summary>
internal sealed class TextFile
{
    private const int SniffedBytes = 1 << 16,
        MostHeadLines = 500,
        MostHeadCharacters = 1 << 24;

    private readonly Encoding encoding;
    private readonly int markLength;
    private readonly bool isGzip;

    public TextFile(string path, ReadContext context)
    {
        Path = path;
        isGzip = Files.Start(path, 2) is [0x1F, 0x8B];
        byte[] start = new byte[SniffedBytes];
        using (Stream stream = OpenBytes())
        {
            start = start[
                ..Files.Reading(path, () => stream.ReadAtLeast(start, SniffedBytes, throwOnEndOfStream: false))
            ];
        }

        (encoding, markLength) = Marked(start)
            ?? (context.Options.Encoding is string name ? Named(name) : Unmarked(start), 0);
        if (
            encoding
                .GetString(start.AsSpan(markLength, Math.Min(512, start.Length - markLength)))
                .Any(c => c < ' ' && c is not ('\t' or '\r' or '\n' or '\f' or '\x1a' or '\x1b'))
        )
        {
            throw new InputException(
                isGzip
                    ? $"{path} is gzipped, but what it holds is not text. Unpack it first."
                    : $"{path} is not in a format that can be read: text, Parquet, netCDF, Zarr, .npy, .npz, or MAT 5 or later. Unpack it if it is compressed, or export it as CSV."
            );
        }

        Head = Files.Reading(path, ReadHead);
    }

    public string Path { get; }

    /// <summary>The first few hundred lines.</summary>
    public string[] Head { get; }

    /// <summary>Bytes that are not valid in the encoding become U+FFFD, which matters only in a column that is used.</summary>
    public StreamReader Open()
    {
        Stream stream = OpenBytes();
        stream.ReadExactly(new byte[markLength]);
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);
    }

    private static (Encoding, int)? Marked(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (new UTF8Encoding(false), 3),
            [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(false, false), 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(true, false), 4),
            [0xFF, 0xFE, ..] => (new UnicodeEncoding(false, false), 2),
            [0xFE, 0xFF, ..] => (new UnicodeEncoding(true, false), 2),
            _ => null,
        };

    private static Encoding Unmarked(ReadOnlySpan<byte> start) =>
        start switch
        {
            [not 0, 0, not 0, 0, ..] => new UnicodeEncoding(false, false),
            [0, not 0, 0, not 0, ..] => new UnicodeEncoding(true, false),
            _ => new UTF8Encoding(false),
        };

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"There is no text encoding called {UserText.Quote(name)}. Usual names are utf-8, windows-1252, latin1 and shift_jis.",
                error
            );
        }
    }

    private Stream OpenBytes() => isGzip ? new WholeGzipStream(Files.Open(Path)) : Files.Open(Path);

    private string[] ReadHead()
    {
        using StreamReader reader = Open();
        List<string> lines = [];
        var line = new StringBuilder();
        for (int read = 0, c; lines.Count < MostHeadLines && (c = reader.Read()) >= 0; read++)
        {
            if (c is not ('\r' or '\n'))
            {
                if (line.Append((char)c).Length > MostHeadCharacters)
                {
                    throw new InputException(
                        Invariant(
                            $"{Path}, line {lines.Count + 1}: the line is longer than 16 million characters. Check that this is a table."
                        )
                    );
                }

                continue;
            }

            if (c == '\r' && reader.Peek() == '\n')
                reader.Read();
            lines.Add(line.ToString());
            line.Clear();
            if (read > SniffedBytes * 16)
                break;
        }

        return line.Length > 0 ? [.. lines, line.ToString()] : [.. lines];
    }
}
