using System.Text.RegularExpressions;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Reads HYSPLIT's trajectory endpoints. The header lists the meteorological grids, the starting points and the
/// diagnostic variables, each after their count.
/// </summary>
internal static partial class HysplitReader
{
    /// <summary>A record has the fields of <see cref="Column"/>, and then the diagnostic variables.</summary>
    private const int FixedFields = (int)Column.Height + 1;

    private const int FirstLineLimit = 200;
    private const double CountLimit = 1e6;

    /// <summary>Reanalyses begin in 1940, so a year of two digits below this is after 2000.</summary>
    private const int FirstYearOf1900s = 40;

    private enum Column
    {
        Trajectory,
        Grid,
        Year,
        Month,
        Day,
        Hour,
        Minute,
        ForecastHour,
        Age,
        Latitude,
        Longitude,
        Height,
    }

    /// <summary>The first line counts the grids, and the line after those says which way time runs.</summary>
    public static bool Recognises(TextFile file)
    {
        string[] lines = [.. file.HeadContent];
        if (lines.Length == 0 || lines[0].Length >= FirstLineLimit)
            return false;
        List<string> fields = RecordLines.Fields(lines[0]);
        if (fields.Count is not (1 or 2))
            return false;
        double grids = RecordLines.ValueOf(fields[0]);
        return grids >= 1 && grids + 1 < lines.Length && Direction().IsMatch(lines[(int)grids + 1]);
    }

    public static Dataset Read(TextFile[] files, string[] paths, ReadContext context)
    {
        TimedObservations observations = ProgramOutput.Collector(paths[0], "HYSPLIT output", "height", context);
        foreach (TextFile file in files)
            Append(file, paths, observations, context);
        return observations.Finish(paths, "hysplit", "endpoints: trajectory number, date, latitude, longitude");
    }

    private static void Append(TextFile file, string[] paths, TimedObservations observations, ReadContext context)
    {
        string IdOf(double number) => TimedObservations.Numbered(Invariant($"{number}"), file.Path, paths);

        using var lines = new RecordLines(file);
        int grids = NextCount(lines);
        Skip(lines, grids);
        int trajectories = NextCount(lines);
        Skip(lines, trajectories);
        int diagnostics = NextCount(lines);

        // The trajectories keep the header's order, whichever has the first record.
        for (int number = 1; number <= trajectories; number++)
            observations.NumberOf(IdOf(number));

        while (lines.MoveNext())
        {
            List<string> fields = WholeRecord(lines, FixedFields + diagnostics);
            double Field(Column column) => lines.Number(fields[(int)column]);

            double number = Field(Column.Trajectory);
            bool isListed = number >= 1 && number <= trajectories;
            if (!(isListed && Field(Column.Hour) is >= 0 and <= 24 && Field(Column.Minute) is >= 0 and <= 60))
            {
                throw lines.Malformed(
                    Invariant($"the record does not give one of the {trajectories} trajectories and a time of day")
                );
            }

            double year = FullYear(Field(Column.Year));
            double time =
                lines.Day(year, Field(Column.Month), Field(Column.Day))
                + (TimeSpan.SecondsPerHour * Field(Column.Hour))
                + (TimeSpan.SecondsPerMinute * Field(Column.Minute));
            double longitude = Field(Column.Longitude);
            double latitude = Field(Column.Latitude);
            double height = context.WantsDepth ? Field(Column.Height) : 0;
            lines.Add(observations, IdOf(number), time, [longitude, latitude, height]);
        }
    }

    /// <summary>The fields of the record that starts on this line. Some compilers wrap a long one.</summary>
    private static List<string> WholeRecord(RecordLines lines, int width)
    {
        List<string> fields = RecordLines.Fields(lines.Text);
        while (fields.Count < width && lines.MoveNext())
            fields.AddRange(RecordLines.Fields(lines.Text));
        if (fields.Count != width)
            throw lines.Malformed(Invariant($"the record does not have the {width} fields that the header announces"));
        return fields;
    }

    private static double FullYear(double year) =>
        year switch
        {
            < FirstYearOf1900s => year + 2000,
            < 100 => year + 1900,
            _ => year,
        };

    private static int NextCount(RecordLines lines)
    {
        if (lines.MoveNext())
        {
            // In old files a name follows the count with no space between.
            string digits = string.Concat(lines.Text.TrimStart().TakeWhile(char.IsAsciiDigit));
            double count = RecordLines.ValueOf(digits);
            if (count < CountLimit)
                return (int)count;
        }

        throw lines.Malformed("the header lacks a count here");
    }

    private static void Skip(RecordLines lines, int count)
    {
        for (int line = 0; line < count; line++)
        {
            if (!lines.MoveNext())
                throw lines.Malformed("the header ends early");
        }
    }

    [GeneratedRegex(@"^\s*[0-9]+\s*(FORWARD|BACKWARD)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Direction();
}
