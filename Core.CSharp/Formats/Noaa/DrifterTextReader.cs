namespace SpaceTimeDsl.Formats;

/// <summary>Reads the text of NOAA's Global Drifter Program: id, month, day with its fraction, year, latitude, longitude and more, with no header.</summary>
internal static class DrifterTextReader
{
    private const int Columns = 6;

    public static bool Recognises(TextFile file) =>
        file
            .Head.Where(line => !string.IsNullOrWhiteSpace(line) && !CommentFilter.IsComment(line))
            .Take(3)
            .Select(RecordLines.Fields)
            .DefaultIfEmpty([])
            .All(fields =>
                fields.Count >= Columns
                && fields[0].All(char.IsAsciiDigit)
                && fields[1].All(char.IsAsciiDigit)
                && fields[3].All(char.IsAsciiDigit)
                && RecordLines.ValueOf(fields[1]) is >= 1 and <= 12
                && RecordLines.ValueOf(fields[2]) is >= 1 and < 32
                && fields[2].Contains('.')
                && RecordLines.ValueOf(fields[3]) is >= 1970 and <= 2200
            );

    public static Dataset Read(TextFile[] files, string[] paths, ReadContext context)
    {
        TimedObservations observations = RecordLines.Collector(paths[0], "NOAA drifter text", null, context);
        foreach (TextFile file in files)
        {
            using var lines = new RecordLines(file);
            for (int width = 0; lines.MoveNext(); )
            {
                List<string> fields = RecordLines.Fields(lines.Text);
                width = width == 0 ? fields.Count : width;
                if (fields.Count != width || width < Columns)
                    throw lines.Malformed(Invariant($"the row has {fields.Count} fields, but the first has {width}"));

                // Three decimals of a day are good to 43 seconds, so 1.042 is one o'clock.
                double day = lines.Number(fields[2]),
                    minutes = 1440 * (day % 1),
                    hours = Math.Round(minutes / 60);
                double time =
                    lines.Day(lines.Number(fields[3]), lines.Number(fields[1]), Math.Floor(day))
                    + (Math.Abs(minutes - (60 * hours)) <= 0.73 ? 3600 * hours : Math.Round(60 * minutes));
                double Coordinate(int column) =>
                    lines.Number(fields[column]) is var value and not (>= 999.99 and <= 1000) ? value : double.NaN;
                lines.Add(observations, fields[0], time, [Coordinate(5), Coordinate(4)]);
            }
        }

        return observations.Finish(paths, "noaa-drifter", "id, month, day, year, latitude, longitude");
    }
}
