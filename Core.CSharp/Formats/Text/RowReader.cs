using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace SpaceTimeDsl.Formats;

/// <summary>Walks the rows of delimited text, passing over comments and rows with nothing in them.</summary>
internal sealed class RowReader : IDisposable
{
    /// <summary>As a separator, any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>Control-Z, with which DOS ended a file.</summary>
    private const string EndOfFileMark = "\x1a";

    private const int BufferForFile = 1 << 16;
    private const int BufferForLine = 1 << 8;

    /// <summary>Spare room, so that a slightly longer row needs no new arrays.</summary>
    private const int Headroom = 256;

    private readonly string path;
    private readonly char separator;
    private readonly TextReader text;
    private readonly SepReader rows;

    // A copy of the current row. Asking the parser costs more, and most fields are looked at several times.
    private char[] characters = [];
    private (int Start, int Length)[] fields = [];
    private int nextLine;

    /// <summary>Starts after some lines, which may hold anything, unbalanced quotes included.</summary>
    public RowReader(TextFile file, char separator, int linesBefore)
        : this(file.Open(), file.Path, separator, linesBefore, BufferForFile) { }

    private RowReader(TextReader source, string path, char separator, int linesBefore, int bufferLength)
    {
        this.path = path;
        this.separator = separator;
        for (int line = 0; line < linesBefore; line++)
            source.ReadLine();
        nextLine = linesBefore + 1;
        text = new CommentFilter(source, tabsToSpaces: separator == Blanks, bufferLength);
        rows = OpenParser();
    }

    /// <summary>The separators to try, likeliest first.</summary>
    public static ReadOnlySpan<char> Separators => ['\t', ';', ',', '|', Blanks];

    public int Count { get; private set; }

    /// <summary>Where each field lies in <see cref="Characters"/>.</summary>
    public ReadOnlySpan<(int Start, int Length)> Fields => fields.AsSpan(0, Count);

    public ReadOnlySpan<char> Characters
    {
        [MethodImpl(Simd.Inline)]
        get
        {
            if (Count == 0)
                return [];
            (int start, int length) = fields[Count - 1];
            return characters.AsSpan(0, start + length);
        }
    }

    /// <summary>How many rows of nothing but separators were passed over to reach this one.</summary>
    public int EmptyRowsBefore { get; private set; }

    public int Line { get; private set; }

    public string Place => Invariant($"{path}, line {Line}");

    /// <summary>A field without its quotes and padding; empty beyond the end of the row.</summary>
    public ReadOnlySpan<char> this[int field] =>
        field >= Count ? default : characters.AsSpan(fields[field].Start, fields[field].Length);

    /// <summary>The fields of one line; none for a comment or an empty row.</summary>
    public static string[] Split(string line, char separator)
    {
        using var reader = new RowReader(new StringReader(line), path: "", separator, linesBefore: 0, BufferForLine);
        return reader.MoveNext() ? reader.ToArray() : [];
    }

    [MethodImpl(Simd.FullyOptimised)]
    public bool MoveNext()
    {
        EmptyRowsBefore = 0;
        while (Advance())
        {
            SepReader.Row row = rows.Current;
            Line = nextLine;
            nextLine++;
            if (row.Span.ContainsAny('"', '\r', '\n'))
                TakeQuoted(row);
            else
                TakePlain(row.Span);

            if (HoldsSomething())
                return true;
            bool hasSeparators = Count > 1;
            if (hasSeparators)
                EmptyRowsBefore++;
        }

        return false;
    }

    public string[] ToArray()
    {
        string[] texts = new string[Count];
        for (int field = 0; field < texts.Length; field++)
            texts[field] = this[field].ToString();
        return texts;
    }

    public void Dispose()
    {
        rows.Dispose();
        text.Dispose();
    }

    [MethodImpl(Simd.Inline)]
    private bool HoldsSomething()
    {
        if (this[0] is EndOfFileMark)
            return false;
        foreach ((_, int length) in Fields)
        {
            if (length > 0)
                return true;
        }

        return false;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void TakePlain(ReadOnlySpan<char> row)
    {
        BeginRow(row.Length);
        row.CopyTo(characters);
        int start = 0;
        while (start <= row.Length)
        {
            int length = row[start..].IndexOf(separator);
            int end = length >= 0 ? start + length : row.Length;
            AddField(start, end);
            start = end + 1;
        }
    }

    private void TakeQuoted(SepReader.Row row)
    {
        if (row.Span.ContainsAny('\r', '\n'))
        {
            RequireProperQuotes(row.Span);
            nextLine += Math.Max(row.Span.Count('\r'), row.Span.Count('\n'));
        }

        BeginRow(row.Span.Length);
        int start = 0;
        for (int column = 0; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> field = row[column].Span;
            field.CopyTo(characters.AsSpan(start));
            AddField(start, start + field.Length);
            start += field.Length;
        }
    }

    private void BeginRow(int length)
    {
        if (characters.Length <= length)
        {
            characters = new char[length + Headroom];
            fields = new (int, int)[length + Headroom];
        }

        Count = 0;
    }

    /// <summary>Adds a field without its padding. Between two blanks there is no field.</summary>
    [MethodImpl(Simd.Inline)]
    private void AddField(int start, int end)
    {
        while (start < end && char.IsWhiteSpace(characters[start]))
            start++;
        while (start < end && char.IsWhiteSpace(characters[end - 1]))
            end--;
        if (start < end || separator != Blanks)
            fields[Count++] = (start, end - start);
    }

    private bool Advance()
    {
        try
        {
            return rows.MoveNext();
        }
        catch (NotSupportedException error)
        {
            throw Endless(error);
        }
    }

    private SepReader OpenParser()
    {
        SepReaderOptions options = Sep.New(separator).Reader() with
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        try
        {
            return options.From(text);
        }
        catch (NotSupportedException error)
        {
            text.Dispose();
            throw Endless(error);
        }
    }

    private InputException Endless(Exception cause) =>
        new(
            $"{path}: a row runs on for more than 16 million characters. "
                + "Look for a quotation mark that is never closed.",
            cause
        );

    /// <summary>
    /// A row may span lines only inside a quoted field. A stray quote would otherwise swallow the rows after it.
    /// </summary>
    private void RequireProperQuotes(ReadOnlySpan<char> row)
    {
        if (!QuotesEncloseFields(row))
        {
            throw new InputException(
                $"{Place}: a quotation mark is not closed, so the rows after it would be lost. "
                    + "Close it, or put the whole field in quotes and double the mark."
            );
        }
    }

    /// <summary>Whether the marks pair up, and each is at the edge of a field or is doubled.</summary>
    private bool QuotesEncloseFields(ReadOnlySpan<char> row)
    {
        bool isOpen = false;
        for (int i = 0; i < row.Length; i++)
        {
            if (row[i] != '"')
                continue;
            isOpen = !isOpen;
            ReadOnlySpan<char> outside = isOpen ? row[..i].TrimEnd(' ') : row[(i + 1)..].TrimStart(' ');
            if (separator == Blanks || outside.IsEmpty)
                continue;
            char neighbour = isOpen ? outside[^1] : outside[0];
            if (neighbour != separator && neighbour != '"')
                return false;
        }

        return !isOpen;
    }
}
