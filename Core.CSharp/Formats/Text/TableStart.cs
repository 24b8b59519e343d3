namespace SpaceTimeDsl.Formats;

/// <summary>Where the table in a text file begins, below any title, and how its fields are separated.</summary>
/// <param name="Separator">The field separator.</param>
/// <param name="LinesBefore">The lines above the first that may hold data.</param>
/// <param name="Header">The names of a long table's columns, or null for a bare matrix.</param>
internal sealed record TableStart(char Separator, int LinesBefore, string[]? Header)
{
    private const int LongestHeader = 1 << 14;

    public static TableStart Find(TextFile file, ReadOptions options)
    {
        (int Parts, TableStart? Start) best = (0, null);
        for (int line = 0; line < file.Head.Length; line++)
        {
            // NumPy and others write the header as a comment.
            string text = file.Head[line],
                bare = text.TrimStart('#', '%');
            foreach (char separator in RowReader.Separators)
            {
                if (
                    text.Length > LongestHeader
                    || !(bare.Contains(separator) || (separator == RowReader.Blanks && bare.Contains('\t')))
                )
                {
                    continue;
                }

                string[] fields = RowReader.Split(bare, separator);
                int parts =
                    fields.Length < 3 || (separator == RowReader.Blanks && bare.ContainsAny(',', ';'))
                        ? 0
                        : TableColumns.PartsNamed(fields, options);

                // TrackMate follows its keys with rows of the same names in words.
                bool restates =
                    parts == best.Parts
                    && best.Start is { } above
                    && above.Separator == separator
                    && above.Header!.Length == fields.Length
                    && line - above.LinesBefore < LongTable.MostUnitRows
                    && file.Head[above.LinesBefore - 1] is not ['#' or '%', ..];
                if (parts > 0 && parts >= best.Parts && !restates && !fields.Any(NumberParser.IsNumber))
                    best = (parts, new(separator, line + 1, fields));
            }

            if (
                FirstData(text) is not (char dataSeparator, string[] data)
                || (best.Start is null && !IsTypical(file, line, dataSeparator, data.Length))
            )
            {
                continue;
            }

            if (best.Start is not null && best.Start.Separator == dataSeparator)
                return Matched(best.Start, best.Parts, file, line, options);
            if (best.Start is null || IsTypical(file, line, dataSeparator, data.Length))
            {
                return best.Start is null
                    ? Unnamed(file, line, dataSeparator, data.Length, options)
                    : Matched(best.Start, best.Parts, file, line, options);
            }
        }

        return best.Start
            ?? throw new InputException(
                $"{file.Path} has no table of numbers in its first lines. It should have a header such as id,time,lon,lat, or be a bare matrix with a row per trajectory."
            );
    }

    /// <summary>A header with tabs splits at blanks too, so the first row of data decides. R leaves its column of row numbers out of the header.</summary>
    private static TableStart Matched(TableStart start, int parts, TextFile file, int line, ReadOptions options)
    {
        foreach (char separator in RowReader.Separators)
        {
            string[] header = RowReader.Split(file.Head[start.LinesBefore - 1].TrimStart('#', '%'), separator),
                data = RowReader.Split(file.Head[line], separator);
            if (header.Length < 3 || TableColumns.PartsNamed(header, options) < parts)
                continue;
            if (data.Length == header.Length)
                return start with { Separator = separator, Header = header };
            bool IsNumbered(string text, int index) =>
                RowReader.Split(text, separator) is [var number, .. var rest]
                && rest.Length == header.Length
                && rest[^1] != ""
                && number == Invariant($"{index + 1}");
            if (
                line + 2 < file.Head.Length
                && file.Head.Skip(line).Take(3).Select(IsNumbered).All(numbered => numbered)
            )
            {
                return start with { Separator = separator, Header = ["", .. header] };
            }
        }

        return start;
    }

    /// <summary>The separator under which a line holds numbers, if there is one.</summary>
    private static (char Separator, string[] Fields)? FirstData(string line)
    {
        foreach (char separator in RowReader.Separators)
        {
            string[] fields =
                separator == RowReader.Blanks || line.Contains(separator) ? RowReader.Split(line, separator) : [];
            int numbers = fields.Count(NumberParser.IsNumber),
                missing = fields.Count(field => NumberParser.IsMissing(field));
            if (
                (numbers > 0 && 4 * (numbers + missing) >= fields.Length)
                || (
                    missing == fields.Length
                    && fields.Any(field => field.Equals("nan", StringComparison.OrdinalIgnoreCase))
                )
            )
            {
                return (separator, fields);
            }
        }

        return null;
    }

    /// <summary>A title may hold numbers too. A row of data is all numbers, or has as many fields as the next.</summary>
    private static bool IsTypical(TextFile file, int line, char separator, int fields) =>
        RowReader
            .Split(file.Head[line], separator)
            .All(field => NumberParser.IsNumber(field) || NumberParser.IsMissing(field))
        || (
            fields > 2
            && file
                .Head.Skip(line + 1)
                .Select(next => RowReader.Split(next, separator))
                .FirstOrDefault(next => next.Length > 0)
                is var next
            && (next is null || next.Length == fields)
        );

    /// <summary>With no usual header: a table if the user gives columns or a line above names them, else a matrix.</summary>
    private static TableStart Unnamed(TextFile file, int line, char separator, int fields, ReadOptions options)
    {
        string[] above = line > 0 ? RowReader.Split(file.Head[line - 1], separator) : [];
        bool hasNames = above.Length == fields && !above.Any(NumberParser.IsNumber);
        bool isTable = options.Id is not null || options.Time is not null;
        if (!isTable)
        {
            return new(
                separator,
                file
                    .Head.Take(line)
                    .All(text => text.Length == fields - 1 && !text.AsSpan().ContainsAnyExcept(separator))
                    ? 0
                    : line,
                null
            );
        }

        return new(
            separator,
            line,
            hasNames ? above : [.. Enumerable.Range(1, fields).Select(column => Invariant($"column {column}"))]
        );
    }
}
