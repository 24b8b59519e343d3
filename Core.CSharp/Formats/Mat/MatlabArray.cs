namespace SpaceTimeDsl.Formats;

/// <summary>
/// What MATLAB's arrays have in common in every version of its files: they have at least two axes, and the first
/// varies fastest.
/// </summary>
internal static class MatlabArray
{
    public const string Unreadable = "is a MATLAB object, or is sparse, complex or a cell array of more than texts";

    /// <summary>A row or a column becomes a vector, and 1 × 1 a single value.</summary>
    public static Variable Squeezed(Variable variable) =>
        variable with
        {
            Shape = variable.Shape switch
            {
                [1, 1] => [],
                [1, var length] => [length],
                [var length, 1] => [length],
                var shape => shape,
            },
            FirstAxisFastest = true,
        };

    /// <summary>
    /// The texts in the rows of a matrix of characters, which is stored by columns. None if the rows would differ in
    /// length.
    /// </summary>
    public static string[] Rows(string characters, long rowCount)
    {
        if (rowCount == 0 || characters.Length == 0 || characters.Length % rowCount != 0)
            return [];

        string[] rows = new string[rowCount];
        char[] text = new char[characters.Length / rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < text.Length; column++)
                text[column] = characters[(column * rows.Length) + row];
            rows[row] = new string(text);
        }

        return rows;
    }

    /// <summary>A vector of texts, which are read and counted when they are first used.</summary>
    public static Variable OfTexts(string name, long count, Func<string[]> read)
    {
        string[] ReadCounted()
        {
            string[] texts = read();
            if (texts.Length != count)
                throw new InvalidDataException($"The texts of {UserText.Quote(name)} are malformed.");
            return texts;
        }

        return Variable.OfTexts(name, [count], ReadCounted);
    }
}
