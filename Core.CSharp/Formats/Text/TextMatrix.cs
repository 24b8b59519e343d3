namespace SpaceTimeDsl.Formats;

/// <summary>Reads a bare matrix of numbers, where an empty field or NaN is missing.</summary>
internal static class TextMatrix
{
    public static NumericArray Read(TextFile file, TableStart start, ReadContext context)
    {
        using var row = new RowReader(file, start.Separator, start.LinesBefore);
        var numbers = new NumberParser(context.Options.DecimalMark);
        List<double[]> rows = [];
        bool allEndEmpty = true;
        while (row.MoveNext())
        {
            context.Execution.Cancellation.ThrowIfCancellationRequested();
            if (rows.Count > 0 && row.Count != rows[0].Length)
            {
                throw new InputException(
                    Invariant(
                        $"{row.Place}: the row has {row.Count} values, but the first has {rows[0].Length}. Every row of a matrix needs the same number; fill gaps with NaN."
                    )
                );
            }

            // A row of bare separators before others is a trajectory that is never seen; dropping it would renumber the rest.
            for (int empty = row.EmptyRowsBefore; empty > 0; empty--)
                rows.Add([.. Enumerable.Repeat(double.NaN, row.Count)]);
            double[] values = new double[row.Count];
            for (int column = 0; column < values.Length; column++)
            {
                if (!numbers.TryParse(row[column], out values[column]))
                {
                    throw new InputException(
                        Invariant(
                            $"{row.Place}, column {column + 1}: {numbers.Objection(row[column])} If this is a table, name its columns with --id, --time and --coordinates."
                        )
                    );
                }
            }

            allEndEmpty &= row[values.Length - 1].IsEmpty;
            rows.Add(values);
        }

        numbers.RequireCertainty(file.Path, start.Separator);
        if (allEndEmpty)
            context.Notes.Add($"{file.Path}: passed over an empty last column.");
        int width = rows[0].Length - (allEndEmpty ? 1 : 0),
            labels = Labels(rows, width, file.Path, context);
        return new(file.Path, [rows.Count - labels, width - labels], false, (index, target) =>
        {
            for (int i = 0; i < target.Length; i++, index++)
                target[i] = rows[labels + (int)(index / (width - labels))][labels + (int)(index % (width - labels))];
        });
    }

    /// <summary>1 if the first row and column only number the others, as pandas writes them; else 0.</summary>
    private static int Labels(List<double[]> rows, int width, string path, ReadContext context)
    {
        static bool Counts(double[] values) =>
            values.Length > 1 && values[0] is 0 or 1 && values.Index().All(item => item.Item == values[0] + item.Index);
        double[] firstColumn = [.. rows.Select(row => row[0])];
        if (double.IsNaN(rows[0][0]) && Counts(rows[0][1..width]) && Counts(firstColumn[1..]))
        {
            context.Notes.Add($"{path}: passed over a row and a column of labels.");
            return 1;
        }

        if ((width > 3 && Counts(rows[0][..width])) || (rows.Count > 3 && Counts(firstColumn)))
        {
            context.Warnings.Add(
                $"{path}: the first row or column just counts upwards, and was read as positions. If it holds labels, remove it."
            );
        }

        return 0;
    }
}
