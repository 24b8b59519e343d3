namespace SpaceTimeDsl.Formats;

/// <summary>A line that holds numbers, and so could be the first row of a table.</summary>
/// <param name="Line">Its index among the file's lines.</param>
/// <param name="Separator">The likeliest separator under which it holds numbers.</param>
/// <param name="Fields">What that separator splits it into.</param>
internal sealed record DataLine(int Line, char Separator, string[] Fields)
{
    /// <summary>In a row of data, at least one field in this many is a number or is missing.</summary>
    private const int MostFieldsPerNumber = 4;

    /// <summary>Null if the line holds numbers under no separator.</summary>
    public static DataLine? On(TextFile file, int line)
    {
        string text = file.Head[line];
        foreach (char separator in RowReader.Separators)
        {
            if (separator != RowReader.Blanks && !text.Contains(separator))
                continue;
            string[] fields = RowReader.Split(text, separator);
            if (HoldNumbers(fields))
                return new DataLine(line, separator, fields);
        }

        return null;
    }

    /// <summary>
    /// A title may hold numbers too. A row of data is all numbers, or has three or more fields and as many as the next.
    /// </summary>
    public bool IsTypicalOf(TextFile file)
    {
        if (Fields.All(field => NumberParser.IsNumber(field) || NumberParser.IsMissing(field)))
            return true;
        if (Fields.Length < 3)
            return false;
        foreach (string text in file.Head.Skip(Line + 1))
        {
            string[] next = RowReader.Split(text, Separator);
            if (next.Length > 0)
                return next.Length == Fields.Length;
        }

        return true;
    }

    private static bool HoldNumbers(string[] fields)
    {
        int numbers = fields.Count(NumberParser.IsNumber);
        int missing = fields.Count(field => NumberParser.IsMissing(field));
        if (numbers > 0)
            return MostFieldsPerNumber * (numbers + missing) >= fields.Length;

        // A matrix may begin with a trajectory that is never seen.
        return missing == fields.Length && fields.Contains("nan", StringComparer.OrdinalIgnoreCase);
    }
}
