using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace SpaceTimeDsl.Formats;

/// <summary>Walks the rows of delimited text, passing over comments and rows with nothing in them.</summary>
internal sealed class RowReader : IDisposable
{
    /// <summary>As a separator, any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    private readonly string path;
    private readonly char separator;
    private readonly TextReader text;
    private readonly SepReader rows;

    /// <summary>The fields of the current row. Asking the parser costs more than a copy, and most fields are looked at several times.</summary>
    private char[] characters = [];
    private (int Start, int Length)[] fields = [];
    private int nextLine;

    /// <summary>Starts after some lines, which may hold anything, unbalanced quotes included.</summary>
    public RowReader(TextFile file, char separator, int linesBefore)
        : this(file.Open(), file.Path, separator, linesBefore) { }

    private RowReader(TextReader source, string path, char separator, int linesBefore)
    {
        (this.path, this.separator, nextLine) = (path, separator, linesBefore + 1);
        for (int line = 0; line < linesBefore; line++)
            source.ReadLine();
        text = new CommentFilter(
            source,
            tabsToSpaces: separator == Blanks,
            bufferLength: source is StringReader ? 1 << 8 : 1 << 16
        );
        rows = Parsing(() =>
            Sep.New(separator)
                .Reader(options =>
                    options with
                    {
                        HasHeader = false,
                        DisableColCountCheck = true,
                        Unescape = true,
                        Trim = SepTrim.All,
                    }
                )
                .From(text)
        );
    }

    /// <summary>The separators to try, likeliest first.</summary>
    public static ReadOnlySpan<char> Separators => ['\t', ';', ',', '|', Blanks];

    public int Count { get; private set; }

    /// <summary>Where each field lies in <see cref="Characters"/>.</summary>
    public ReadOnlySpan<(int Start, int Length)> Fields => fields.AsSpan(0, Count);

    public ReadOnlySpan<char> Characters =>
        characters.AsSpan(0, Count == 0 ? 0 : fields[Count - 1].Start + fields[Count - 1].Length);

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
        using var reader = new RowReader(new StringReader(line), "", separator, 0);
        return reader.MoveNext() ? reader.ToArray() : [];
    }

    [MethodImpl(Simd.FullyOptimised)]
    public bool MoveNext()
    {
        for (EmptyRowsBefore = 0; Advance(); EmptyRowsBefore += Count > 1 ? 1 : 0)
        {
            SepReader.Row row = rows.Current;
            Line = nextLine++;
            if (row.Span.ContainsAny('"', '\r', '\n'))
                TakeQuoted(row);
            else
                TakePlain(row.Span);

            // Control-Z is how DOS ended a file.
            foreach ((_, int length) in this[0] is "\x1a" ? [] : Fields)
            {
                if (length > 0)
                    return true;
            }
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

    [MethodImpl(Simd.FullyOptimised)]
    private void TakePlain(ReadOnlySpan<char> row)
    {
        Reserve(row.Length);
        row.CopyTo(characters);
        for (int start = 0, length; start <= row.Length; start += length + 1)
        {
            length = row[start..].IndexOf(separator) is >= 0 and var found ? found : row.Length - start;
            AddField(start, start + length);
        }
    }

    private void TakeQuoted(SepReader.Row row)
    {
        if (row.Span.ContainsAny('\r', '\n'))
        {
            RequireProperQuotes(row.Span);
            nextLine += Math.Max(row.Span.Count('\r'), row.Span.Count('\n'));
        }

        Reserve(row.Span.Length);
        for (int column = 0, start = 0; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> field = row[column].Span;
            field.CopyTo(characters.AsSpan(start));
            AddField(start, start += field.Length);
        }
    }

    private void Reserve(int length)
    {
        if (characters.Length <= length)
            (characters, fields) = (new char[length + 256], new (int, int)[length + 256]);
        Count = 0;
    }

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

    private SepReader Parsing(Func<SepReader> open)
    {
        try
        {
            return open();
        }
        catch (NotSupportedException error)
        {
            text.Dispose();
            throw Endless(error);
        }
    }

    private InputException Endless(Exception cause) =>
        new(
            $"{path}: a row runs on for more than 16 million characters. Look for a quotation mark that is never closed.",
            cause
        );

    /// <summary>A row may span lines only inside a quoted field. A stray quote would otherwise swallow the rows after it.</summary>
    private void RequireProperQuotes(ReadOnlySpan<char> row)
    {
        bool quoted = false,
            proper = true;
        for (int i = 0; i < row.Length; i++)
        {
            if (row[i] != '"')
                continue;
            quoted = !quoted;
            ReadOnlySpan<char> outside = quoted ? row[..i].TrimEnd(' ') : row[(i + 1)..].TrimStart(' ');
            proper &=
                separator == Blanks
                || outside.IsEmpty
                || (quoted ? outside[^1] : outside[0]) is var next && (next == separator || next == '"');
        }

        if (quoted || !proper)
        {
            throw new InputException(
                $"{Place}: a quotation mark is not closed, so the rows after it would be lost. Close it, or put the whole field in quotes and double the mark."
            );
        }
    }
}
