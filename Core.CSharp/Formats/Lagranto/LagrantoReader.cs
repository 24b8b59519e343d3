using System.Text.RegularExpressions;

namespace SpaceTimeDsl.Formats;

/// <summary>Reads LAGRANTO's text: a reference date, column names, and a block of rows per trajectory, timed in hours.minutes from that date.</summary>
internal static partial class LagrantoReader
{
    public static bool Recognises(TextFile file) =>
        file.Head.FirstOrDefault(line => !string.IsNullOrWhiteSpace(line) && !CommentFilter.IsComment(line))
            is string first
        && Title().IsMatch(first);

    public static Dataset Read(TextFile[] files, string[] paths, ReadContext context)
    {
        TimedObservations? observations = null;
        foreach (TextFile file in files)
        {
            using var lines = new RecordLines(file);
            lines.MoveNext();
            GroupCollection date = Title().Match(lines.Text).Groups;
            double Part(int group) => date[group].Success ? lines.Number(date[group].Value) : 0;
            double reference = lines.Day(Part(1), Part(2), Part(3)) + (3600 * Part(4)) + (60 * Part(5));
            List<string> names = lines.MoveNext() ? RecordLines.Fields(lines.Text) : [];
            if (
                names.Count < 4
                || Vocabulary.Key(names[0]) != "time"
                || !Vocabulary.IsLongitude(names[1])
                || !Vocabulary.IsLatitude(names[2])
            )
            {
                throw lines.Malformed("the columns do not begin with time, lon, lat and a height or pressure");
            }

            observations ??= RecordLines.Collector(file.Path, "LAGRANTO output", names[3], context);
            ReadBlocks(
                lines,
                names.Count,
                reference,
                block => TimedObservations.Numbered(Invariant($"{block}"), file.Path, paths),
                observations,
                context
            );
        }

        return observations!.Finish(
            paths,
            "lagranto",
            "a block of rows per trajectory, numbered from 1: time (hh.mm), lon, lat"
        );
    }

    private static void ReadBlocks(
        RecordLines lines,
        int width,
        double reference,
        Func<int, string> idOf,
        TimedObservations observations,
        ReadContext context
    )
    {
        (int block, string id, double start, int rows, int rowsBefore) = (0, "", double.NaN, 0, 0);
        while (lines.MoveNext())
        {
            if (!lines.Text.AsSpan().ContainsAnyExcept('-', ' '))
                continue;
            List<string> fields = RecordLines.Fields(lines.Text);
            if (fields.Count < 4 || (fields.Count < width && !lines.Text.Contains('*')))
                throw lines.Malformed(Invariant($"the row has {fields.Count} fields, but there are {width} columns"));
            double clock = lines.Number(fields[0]),
                hours = Math.Truncate(clock),
                minutes = Math.Round(100 * (clock - hours));
            if (!(Math.Abs(minutes) <= 60))
                throw lines.Malformed($"the time {UserText.Quote(fields[0])} is not hours.minutes");

            // Every block starts at one time, which tells them apart even if the empty lines were removed.
            if (block == 0 || clock == start || (lines.FollowsGap && rows == rowsBefore))
                (id, start, rowsBefore, rows) = (idOf(++block), clock, rows, 0);
            rows++;
            double Coordinate(int column) =>
                lines.Number(fields[column]) is var value and not (>= -1000 and <= -999) ? value : double.NaN;
            lines.Add(
                observations,
                id,
                reference + (3600 * hours) + (60 * minutes),
                [Coordinate(1), Coordinate(2), context.WantsDepth ? Coordinate(3) : 0]
            );
        }

        if (rows < rowsBefore)
        {
            context.Warnings.Add(
                Invariant(
                    $"{lines.Place}: the last trajectory has {rows} rows, and the one before has {rowsBefore}. Check that the file is whole."
                )
            );
        }
    }

    [GeneratedRegex(
        @"^\s*Reference\s+date\s+([0-9]{4})([0-9]{2})([0-9]{2})_([0-9]{2})([0-9]{2})?\s*/\s*Time\s+range",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Title();
}
