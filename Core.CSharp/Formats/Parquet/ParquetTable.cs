using Parquet;
using Parquet.Schema;

namespace SpaceTimeDsl.Formats;

/// <summary>Reads a long table from Parquet files, by the same rules as from text. Only the columns that are used are unpacked.</summary>
internal sealed class ParquetTable(string path, int columnCount) : ITableRows
{
    private readonly ParquetColumn?[] columns = new ParquetColumn[columnCount];
    private int row;

    public int Line { get; private set; }

    public string Place => Invariant($"{path}, row {Line}");

    public ReadOnlySpan<char> this[int field] => columns[field]!.Text(row);

    public static Dataset Read(string[] paths, ReadContext context)
    {
        ReadContext.Refuse(context.Options.Variable, "--variable", paths[0], "a table");
        LongTable? table = null;
        foreach (string path in paths)
        {
            using var guard = new GuardedStream(Files.Open(path), path, "Parquet", context.Execution.Cancellation);
            ParquetReader reader = guard.Call(() =>
            {
                ParquetClaims.RequireSoundFooter(guard);
                return ParquetReader.CreateAsync(guard).GetAwaiter().GetResult();
            });
            DataField[] fields = guard.Call(() => reader.Schema.DataFields);
            TableColumns columns = TableColumns.Choose(Array.ConvertAll(fields, field => field.Name), path, context);
            table ??= new(columns, path, "row", context);
            table.RequireAlike(columns, path);
            new ParquetTable(path, fields.Length).Append(reader, guard, table, columns, context);
        }

        return table!.Finish(string.Join(", ", paths), "parquet", ',');
    }

    public bool TryNumber(int field, NumberParser parser, out double value) =>
        columns[field]!.TryNumber(row, parser, out value);

    private void Append(
        ParquetReader reader,
        GuardedStream guard,
        LongTable table,
        TableColumns chosen,
        ReadContext context
    )
    {
        int[] used =
        [
            chosen.Id,
            .. chosen.Time,
            .. chosen.Coordinates,
            .. chosen.Visible >= 0 ? [chosen.Visible] : Array.Empty<int>(),
        ];
        for (int index = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = guard.Call(() => reader.OpenRowGroupReader(index));
            long count =
                group.RowCount >= 0 && group.RowCount <= int.MaxValue - 64 - Line
                    ? group.RowCount
                    : throw new InvalidDataException("It claims a negative number of rows, or more than 2³¹.");
            Limits.RequireExpansion(8.0 * count, guard.Length, path);
            MemoryBudget.Require(
                context.Execution,
                24.0 * count * used.Length,
                Invariant($"A group of {count:N0} rows"),
                "Write smaller row groups, or raise the limit."
            );
            foreach (int column in count > 0 ? used : [])
            {
                columns[column] = guard.Call(() =>
                    ParquetColumn.Read(group, reader.Schema.DataFields[column], guard, path)
                );
            }

            for (row = 0; row < count; row++)
            {
                if (++Line % 4096 == 0)
                    context.Execution.Cancellation.ThrowIfCancellationRequested();
                table.AppendRow(this, path, chosen);
            }
        }
    }
}
