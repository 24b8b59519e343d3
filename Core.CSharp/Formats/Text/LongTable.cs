using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>Reads a table with a row per position: an id, a time and coordinates, in any order of rows and columns.</summary>
/// <param name="first">The columns of its first part.</param>
/// <param name="firstPath">That part's file.</param>
/// <param name="counted">What places are counted in: lines, or rows.</param>
/// <param name="context">The options.</param>
internal sealed class LongTable(TableColumns first, string firstPath, string counted, ReadContext context)
{
    public const int MostUnitRows = 3;

    private readonly Observations observations = new(first.Coordinates.Length, first.Geometry, context);
    private readonly double[] position = new double[first.Coordinates.Length];
    private readonly TextColumn ids = new(counted);
    private readonly TextColumn times = new(counted);
    private readonly NumberParser numbers = new(context.Options.DecimalMark);
    private long loneSpots;
    private long outliers;

    public static Dataset Read(TextFile[] files, TableStart[] starts, ReadContext context)
    {
        TableColumns[] columns =
        [
            .. files.Zip(starts, (file, start) => TableColumns.Choose(start.Header!, file.Path, context)),
        ];
        var table = new LongTable(columns[0], files[0].Path, "line", context);
        for (int file = 0; file < files.Length; file++)
        {
            table.RequireAlike(columns[file], files[file].Path);
            table.Append(files[file], starts[file], columns[file]);
        }

        return table.Finish(
            string.Join(", ", files.Select(file => file.Path)),
            DelimitedText.Format,
            starts[0].Separator
        );
    }

    public void RequireAlike(TableColumns columns, string path)
    {
        ReadContext.Refuse(context.Options.Axes, "--axes", path, "a table");
        if (
            columns.Coordinates.Length != first.Coordinates.Length
            || columns.Geometry.IsSphere != first.Geometry.IsSphere
        )
        {
            throw new InputException(
                $"{firstPath} and {path} have different coordinates. The parts of one table must have the same; choose them with --coordinates."
            );
        }
    }

    private static bool RepeatsHeader(RowsAhead row, TableColumns columns) =>
        row[columns.Coordinates[0]].SequenceEqual(columns.Names[columns.Coordinates[0]])
        && row[columns.Time[0]].SequenceEqual(columns.Names[columns.Time[0]]);

    /// <summary>Rows of units or long names, just below the header, have no number or date where data would.</summary>
    private static bool HoldsUnits(RowsAhead row, TableColumns columns)
    {
        string[] fields = [.. columns.Coordinates.Concat(columns.Time).Select(column => row[column].ToString())];
        return !fields.Any(field =>
            NumberParser.IsNumber(field)
            || (field.Length > 0 && char.IsAsciiDigit(field[0]))
            || DateParser.Parse(field, DateOrder.DayFirst) is not null
        );
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void Append(TextFile file, TableStart start, TableColumns columns)
    {
        using var row = new RowsAhead(new(file, start.Separator, start.LinesBefore), file.Path, context.Execution);
        int width = columns.Names.Length,
            least = Math.Max(columns.Id, Math.Max(columns.Time.Max(), columns.Coordinates.Max())) + 1;
        long rowsBefore = observations.Rows;
        for (int seen = 0; row.MoveNext(); seen++)
        {
            if (
                RepeatsHeader(row, columns)
                || (seen < MostUnitRows && observations.Rows == rowsBefore && HoldsUnits(row, columns))
            )
            {
                context.Notes.Add($"{row.Place}: passed over a row of names or units.");
                continue;
            }

            // Blanks cannot mark an empty field, so there a short row has shifted columns.
            if (
                row.Count != width
                && (row.HasBeyond(width) || row.Count < (start.Separator == RowReader.Blanks ? width : least))
            )
            {
                throw new InputException(
                    Invariant(
                        $"{row.Place}: the row has {row.Count} fields, but the table has {width} columns. Check for a missing field, a file cut short, or a separator inside a value that needs quotes."
                    )
                );
            }

            AppendRow(row, file.Path, columns);
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    public void AppendRow(ITableRows row, string path, TableColumns columns)
    {
        ReadOnlySpan<char> id = row[columns.Id],
            time = row[columns.Time[0]];
        if (columns.ListsLoneSpots && NumberParser.IsMissing(id))
        {
            loneSpots++;
            return;
        }

        if (columns.Visible >= 0 && row[columns.Visible].Equals("false", StringComparison.OrdinalIgnoreCase))
        {
            outliers++;
            return;
        }

        if (id is "" or "NaN" or "nan" or "NA" or "<NA>" || IsMissingTime(time))
        {
            RequirePadding(row, columns, IsMissingTime(time) ? "time" : "id");
            return;
        }

        if (columns.Time.Length > 1)
        {
            time =
                row[columns.Time[1]] is var clock && clock.Contains(':') && !clock.ContainsAny('-', '/')
                    ? $"{time} {clock}"
                : clock.Length > 8 ? clock
                : throw NoClock(row, clock);
        }

        for (int axis = 0; axis < position.Length; axis++)
        {
            if (!row.TryNumber(columns.Coordinates[axis], numbers, out position[axis]))
            {
                throw new InputException(
                    $"{row.Place}, column {UserText.Quote(columns.Names[columns.Coordinates[axis]])}: {numbers.Objection(row[columns.Coordinates[axis]])}"
                );
            }
        }

        if (
            observations.Add(ids.NumberOf(id, path, row.Line), times.NumberOf(time, path, row.Line), position)
            is string objection
        )
        {
            throw new InputException($"{row.Place}: {objection}");
        }
    }

    /// <summary>The least 64-bit integer is how NumPy stores a missing time.</summary>
    private bool IsMissingTime(ReadOnlySpan<char> time) =>
        (time is not [>= '0' and <= '9', ..] && (NumberParser.IsMissing(time) || time is "-9223372036854775808"))
        || (context.Options.FillValue is not null && IsFill(time));

    private bool IsFill(ReadOnlySpan<char> field) =>
        new NumberParser(context.Options.DecimalMark).TryParse(field, out double value) && context.IsFill(value);

    /// <summary>A row that lacks an id or a time is padding only if it lacks a position too.</summary>
    private void RequirePadding(ITableRows row, TableColumns columns, string lacking)
    {
        if (!columns.Coordinates.All(column => NumberParser.IsMissing(row[column]) || IsFill(row[column])))
        {
            throw new InputException(
                $"{row.Place}: the row has a position but no {lacking}. Fill it in, or remove the row."
            );
        }
    }

    private static InputException NoClock(ITableRows row, ReadOnlySpan<char> clock) =>
        new(
            $"{row.Place}: there is a date column, but the time {UserText.Quote(clock)} is not a time of day such as 12:30. Choose one of the two columns with --time."
        );

    public Dataset Finish(string source, string format, char separator)
    {
        if (observations.Rows == 0)
            throw new InputException($"{source} has a header but no rows of data. Check that it was saved whole.");
        if (ids.Values.FindIndex(id => id.Contains('\uFFFD')) is >= 0 and var garbled)
        {
            throw new InputException(
                $"{ids.PlaceOf(garbled)}: the id {UserText.Quote(ids.Values[garbled])} is not valid UTF-8. Name the file's encoding, as in --encoding windows-1252."
            );
        }

        if (ids.Values[^1].ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" or "MEAN" or "AVERAGE")
        {
            throw new InputException(
                $"{ids.PlaceOf(ids.Values.Count - 1)}: {UserText.Quote(ids.Values[^1])} looks like a spreadsheet's summary, not a trajectory. Remove the row, or give it another id."
            );
        }

        (double[] values, DateTimeOffset? epoch) = TimeValues.Of(times, numbers, context.Options.DateOrder);

        // Degrees never reach a thousand.
        if (!first.Geometry.IsSphere)
            numbers.RequireCertainty(source, separator);
        if (loneSpots > 0)
            context.Warnings.Add(Invariant($"{source}: set aside {loneSpots:N0} spots that belong to no track."));
        if (outliers > 0)
        {
            context.Warnings.Add(
                Invariant($"{source}: set aside {outliers:N0} rows that the column 'visible' marks as outliers.")
            );
        }

        var description = new TrajectoryDescription
        {
            Ids = ids.Values.ConvertAll(UserText.FromCell),
            Epoch = epoch,
            Coordinates = first.CoordinateNames,
        };
        return observations.Finish(values, description, source, format, first.Layout);
    }
}
