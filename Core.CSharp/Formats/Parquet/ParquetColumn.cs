namespace SpaceTimeDsl.Formats;

/// <summary>One column of one row group.</summary>
/// <param name="text">Spells the value in a row; null if it is missing.</param>
/// <param name="number">For a column of numbers, the value in a row.</param>
internal sealed class ParquetColumn(Func<int, string?> text, Func<int, double>? number = null)
{
    public ReadOnlySpan<char> Text(int row) => text(row).AsSpan().Trim();

    public bool TryNumber(int row, NumberParser parser, out double value)
    {
        if (number is null)
            return parser.TryParse(Text(row), out value);
        value = number(row);
        return true;
    }
}
