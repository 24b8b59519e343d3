using System.Text.RegularExpressions;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Reads LAGRANTO's text: a reference date, column names, and a block of rows per trajectory, timed in hours.minutes
/// from that date.
/// </summary>
internal static partial class LagrantoReader
{
    private const string Layout = "a block of rows per trajectory, numbered from 1: time (hh.mm), lon, lat";

    private const int TimeColumn = 0;
    private const int LongitudeColumn = 1;
    private const int LatitudeColumn = 2;
    private const int HeightColumn = 3;
    private const int FixedColumns = 4;

    public static bool Recognises(TextFile file) =>
        file.HeadContent.FirstOrDefault() is string first && Title().IsMatch(first);

    public static Dataset Read(TextFile[] files, string[] paths, ReadContext context)
    {
        TimedObservations? observations = null;
        foreach (TextFile file in files)
        {
            string IdOf(int block) => TimedObservations.Numbered(Invariant($"{block}"), file.Path, paths);

            using var lines = new RecordLines(file);
            double reference = ReadReferenceTime(lines);
            List<string> names = ReadColumnNames(lines);
            observations ??= ProgramOutput.Collector(file.Path, "LAGRANTO output", names[HeightColumn], context);
            ReadBlocks(lines, names.Count, reference, IdOf, observations, context);
        }

        return observations!.Finish(paths, "lagranto", Layout);
    }

    /// <summary>In seconds since 1970.</summary>
    private static double ReadReferenceTime(RecordLines lines)
    {
        lines.MoveNext();
        GroupCollection title = Title().Match(lines.Text).Groups;
        double Part(string name) => title[name].Success ? lines.Number(title[name].Value) : 0;
        return lines.Day(Part("year"), Part("month"), Part("day"))
            + (TimeSpan.SecondsPerHour * Part("hour"))
            + (TimeSpan.SecondsPerMinute * Part("minute"));
    }

    private static List<string> ReadColumnNames(RecordLines lines)
    {
        List<string> names = lines.MoveNext() ? RecordLines.Fields(lines.Text) : [];
        bool areUsual =
            names.Count >= FixedColumns
            && Vocabulary.Key(names[TimeColumn]) == "time"
            && Vocabulary.IsLongitude(names[LongitudeColumn])
            && Vocabulary.IsLatitude(names[LatitudeColumn]);
        if (!areUsual)
            throw lines.Malformed("the columns do not begin with time, lon, lat and a height or pressure");
        return names;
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
        int block = 0;
        string id = "";
        double startClock = double.NaN;
        int rows = 0;
        int rowsOfPrevious = 0;
        while (lines.MoveNext())
        {
            bool isRule = !lines.Text.AsSpan().ContainsAnyExcept('-', ' ');
            if (isRule)
                continue;
            List<string> fields = RowFields(lines, width);
            double clock = lines.Number(fields[TimeColumn]);
            double time = TimeAfter(reference, clock)
                ?? throw lines.Malformed($"the time {UserText.Quote(fields[TimeColumn])} is not hours.minutes");

            // Every block starts at one time, which tells them apart even if the empty lines were removed.
            bool startsBlock = block == 0 || clock == startClock || (lines.FollowsGap && rows == rowsOfPrevious);
            if (startsBlock)
            {
                block++;
                id = idOf(block);
                startClock = clock;
                rowsOfPrevious = rows;
                rows = 0;
            }

            rows++;
            double longitude = Coordinate(lines, fields[LongitudeColumn]);
            double latitude = Coordinate(lines, fields[LatitudeColumn]);
            double height = context.WantsDepth ? Coordinate(lines, fields[HeightColumn]) : 0;
            lines.Add(observations, id, time, [longitude, latitude, height]);
        }

        if (rows < rowsOfPrevious)
        {
            context.Warnings.Add(
                Invariant($"{lines.Place}: the last trajectory has {rows} rows, ")
                    + Invariant($"and the one before has {rowsOfPrevious}. Check that the file is whole.")
            );
        }
    }

    private static List<string> RowFields(RecordLines lines, int width)
    {
        List<string> fields = RecordLines.Fields(lines.Text);

        // Fortran fills the column of a number that is too wide with stars, which join it to the one before.
        int fewest = lines.Text.Contains('*') ? FixedColumns : width;
        if (fields.Count < fewest)
            throw lines.Malformed(Invariant($"the row has {fields.Count} fields, but there are {width} columns"));
        return fields;
    }

    /// <summary>Null if the clock is not hours.minutes.</summary>
    private static double? TimeAfter(double reference, double clock)
    {
        double hours = Math.Truncate(clock);
        double minutes = Math.Round(100 * (clock - hours));
        if (!(Math.Abs(minutes) <= TimeSpan.MinutesPerHour))
            return null;
        return reference + (TimeSpan.SecondsPerHour * hours) + (TimeSpan.SecondsPerMinute * minutes);
    }

    /// <summary>A missing value is −999 or −999.99, to however many decimals the column has.</summary>
    private static double Coordinate(RecordLines lines, string field)
    {
        double value = lines.Number(field);
        return value is >= -1000 and <= -999 ? double.NaN : value;
    }

    [GeneratedRegex(
        """
            ^ \s* Reference \s+ date \s+
            (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2}) _ (?<hour>[0-9]{2}) (?<minute>[0-9]{2})?
            \s* / \s* Time \s+ range
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Title();
}
