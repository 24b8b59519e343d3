namespace SpaceTimeDsl.Formats;

/// <summary>What MATLAB's arrays have in common in every version of its files: the first axis varies fastest, and there are at least two.</summary>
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

    /// <summary>A matrix of characters holds a text in each row.</summary>
    public static string[] Rows(string characters, long rows) =>
        rows == 0 || characters.Length % rows != 0 || characters.Length == 0
            ? []
            :
            [
                .. Enumerable
                    .Range(0, (int)rows)
                    .Select(row =>
                        string.Concat(
                            Enumerable
                                .Range(0, characters.Length / (int)rows)
                                .Select(column => characters[(column * (int)rows) + row])
                        )
                    ),
            ];

    public static Variable OfTexts(string name, long count, Func<string[]> read) =>
        Variable.OfTexts(name, [count], () =>
            read() is var texts && texts.Length == count
                ? texts
                : throw new InvalidDataException($"The texts of {UserText.Quote(name)} are malformed.")
        );
}
