namespace SpaceTimeDsl.Formats;

/// <summary>Reads a bare matrix of numbers, where an empty field or NaN is missing.</summary>
internal static class TextMatrix
{
    /// <summary>Fewer positions than this may count upwards by chance.</summary>
    private const int ShortestSuspectCount = 4;

    public static NumericArray Read(TextFile file, TableStart start, ReadContext context)
    {
        (List<double[]> rows, bool lastColumnIsEmpty) = ReadRows(file, start, context);
        int width = rows[0].Length;
        if (lastColumnIsEmpty)
        {
            context.Notes.Add($"{file.Path}: passed over an empty last column.");
            width--;
        }

        double[] firstRow = rows[0][..width];
        double[] firstColumn = [.. rows.Select(row => row[0])];
        if (AreLabels(firstRow, firstColumn))
        {
            context.Notes.Add($"{file.Path}: passed over a row and a column of labels.");
            return ToArray(file.Path, rows, width, margin: 1);
        }

        if (CouldBeLabels(firstRow) || CouldBeLabels(firstColumn))
        {
            context.Warnings.Add(
                $"{file.Path}: the first row or column just counts upwards, and was read as positions. "
                    + "If it holds labels, remove it."
            );
        }

        return ToArray(file.Path, rows, width, margin: 0);
    }

    private static (List<double[]> Rows, bool LastColumnIsEmpty) ReadRows(
        TextFile file,
        TableStart start,
        ReadContext context
    )
    {
        using var row = new RowReader(file, start.Separator, start.LinesBefore);
        var numbers = new NumberParser(context.Options.DecimalMark);
        List<double[]> rows = [];
        bool lastColumnIsEmpty = true;
        while (row.MoveNext())
        {
            context.Execution.Cancellation.ThrowIfCancellationRequested();
            if (rows.Count > 0 && row.Count != rows[0].Length)
                throw WrongWidth(row, rows[0].Length);

            // A row of bare separators before others is a trajectory that is never seen. Dropping it would renumber
            // the rest.
            for (int empty = 0; empty < row.EmptyRowsBefore; empty++)
                rows.Add([.. Enumerable.Repeat(double.NaN, row.Count)]);
            rows.Add(ValuesOf(row, numbers));
            lastColumnIsEmpty &= row[row.Count - 1].IsEmpty;
        }

        numbers.RequireCertainty(file.Path, start.Separator);
        return (rows, lastColumnIsEmpty);
    }

    private static double[] ValuesOf(RowReader row, NumberParser numbers)
    {
        double[] values = new double[row.Count];
        for (int column = 0; column < values.Length; column++)
        {
            if (!numbers.TryParse(row[column], out values[column]))
                throw NotANumber(row, column, numbers);
        }

        return values;
    }

    /// <summary>As pandas writes them: an empty corner, and a row and a column that number the others.</summary>
    private static bool AreLabels(double[] firstRow, double[] firstColumn) =>
        double.IsNaN(firstColumn[0]) && CountsUpwards(firstRow[1..]) && CountsUpwards(firstColumn[1..]);

    private static bool CouldBeLabels(double[] values) =>
        values.Length >= ShortestSuspectCount && CountsUpwards(values);

    /// <summary>Whether the values are 0, 1, 2, … or 1, 2, 3, ….</summary>
    private static bool CountsUpwards(double[] values)
    {
        if (values.Length < 2 || values[0] is not (0 or 1))
            return false;
        return values.Index().All(value => value.Item == values[0] + value.Index);
    }

    /// <summary>The rows up to a width, without a margin of rows at the top and of columns at the left.</summary>
    private static NumericArray ToArray(string path, List<double[]> rows, int width, int margin)
    {
        int rowCount = rows.Count - margin;
        int columnCount = width - margin;
        void Copy(long first, Span<double> target)
        {
            for (int i = 0; i < target.Length; i++)
            {
                (long row, long column) = Math.DivRem(first + i, columnCount);
                target[i] = rows[margin + (int)row][margin + (int)column];
            }
        }

        return new NumericArray(path, [rowCount, columnCount], false, Copy);
    }

    private static InputException WrongWidth(RowReader row, int width) =>
        new(
            Invariant($"{row.Place}: the row has {row.Count} values, but the first has {width}. ")
                + "Every row of a matrix needs the same number; fill gaps with NaN."
        );

    private static InputException NotANumber(RowReader row, int column, NumberParser numbers) =>
        new(
            Invariant($"{row.Place}, column {column + 1}: {numbers.Objection(row[column])} ")
                + "If this is a table, name its columns with --id, --time and --coordinates."
        );
}
