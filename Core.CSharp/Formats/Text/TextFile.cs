using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>The one place where a text file's bytes become characters.</summary>
internal sealed class TextFile
{
    private const int SniffedBytes = 1 << 16;
    private const int BufferLength = 1 << 16;
    private const int MostHeadLines = 500;

    /// <summary>The head ends with the line that passes this many characters.</summary>
    private const int HeadCharacters = 1 << 20;

    private const int LongestLine = 1 << 24;

    private readonly Encoding encoding;
    private readonly int markLength;
    private readonly bool isGzip;

    public TextFile(string path, ReadContext context)
    {
        Path = path;
        isGzip = Files.Start(path, GzipSignature.Length).AsSpan().SequenceEqual(GzipSignature);
        byte[] start = ReadStart();
        (encoding, markLength) = TextEncoding.Detect(start, context.Options.Encoding);
        if (!TextEncoding.IsText(start.AsSpan(markLength), encoding))
            throw NotText();
        Head = Files.Reading(path, ReadHead);
    }

    public string Path { get; }

    /// <summary>The first few hundred lines.</summary>
    public string[] Head { get; }

    /// <summary>The lines of the head that are neither blank nor comments.</summary>
    public IEnumerable<string> HeadContent =>
        Head.Where(line => !string.IsNullOrWhiteSpace(line) && !CommentFilter.IsComment(line));

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    /// <summary>
    /// Bytes that are not valid in the encoding become U+FFFD, which matters only in a column that is used.
    /// </summary>
    public StreamReader Open()
    {
        Stream stream = OpenBytes();
        stream.ReadExactly(new byte[markLength]);
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, BufferLength);
    }

    private Stream OpenBytes() => isGzip ? new WholeGzipStream(Files.Open(Path)) : Files.Open(Path);

    private byte[] ReadStart()
    {
        byte[] start = new byte[SniffedBytes];
        using Stream stream = OpenBytes();
        int length = Files.Reading(Path, () => stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        return start[..length];
    }

    /// <summary>Reads by the character, since ReadLine would hold a line of any length.</summary>
    private string[] ReadHead()
    {
        using StreamReader reader = Open();
        List<string> lines = [];
        var line = new StringBuilder();
        for (int read = 0; lines.Count < MostHeadLines; read++)
        {
            int character = reader.Read();
            if (character < 0)
                break;
            if (character is not ('\r' or '\n'))
            {
                line.Append((char)character);
                if (line.Length > LongestLine)
                    throw LineTooLong(lines.Count + 1);
                continue;
            }

            if (character == '\r' && reader.Peek() == '\n')
                reader.Read();
            lines.Add(line.ToString());
            line.Clear();
            if (read > HeadCharacters)
                break;
        }

        if (line.Length > 0)
            lines.Add(line.ToString());
        return [.. lines];
    }

    private InputException NotText()
    {
        if (isGzip)
            return new InputException($"{Path} is gzipped, but what it holds is not text. Unpack it first.");
        return new InputException(
            $"{Path} is not in a format that can be read: text, Parquet, netCDF, Zarr, .npy, .npz, or MAT 5 or later. "
                + "Unpack it if it is compressed, or export it as CSV."
        );
    }

    private InputException LineTooLong(int line) =>
        new(
            Invariant($"{Path}, line {line}: the line is longer than 16 million characters. ")
                + "Check that this is a table."
        );
}
