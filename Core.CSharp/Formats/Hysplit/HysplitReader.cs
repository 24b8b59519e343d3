using System.Text.RegularExpressions;

namespace SpaceTimeDsl.Formats;

/// <summary>Reads HYSPLIT's trajectory endpoints. The header lists the meteorological grids, the starting points and the diagnostic variables.</summary>
internal static partial class HysplitReader
{
    /// <summary>Trajectory, grid, year, month, day, hour, minute, forecast hour, age, latitude, longitude and height.</summary>
    private const int FixedFields = 12;

    public static bool Recognises(TextFile file)
    {
        string[] lines =
        [
            .. file.Head.Where(line => !string.IsNullOrWhiteSpace(line) && !CommentFilter.IsComment(line)),
        ];
        return lines is [{ Length: < 200 } first, ..]
            && RecordLines.Fields(first) is [var count, ..] and { Count: <= 2 }
            && RecordLines.ValueOf(count) is >= 1 and var grids
            && grids + 1 < lines.Length
            && Direction().IsMatch(lines[(int)grids + 1]);
    }

    public static Dataset Read(TextFile[] files, string[] paths, ReadContext context)
    {
        TimedObservations observations = RecordLines.Collector(paths[0], "HYSPLIT output", "height", context);
        foreach (TextFile file in files)
        {
            using var lines = new RecordLines(file);
            Skip(lines, NextCount(lines));
            int trajectories = NextCount(lines);
            Skip(lines, trajectories);
            for (int number = 1; number <= trajectories; number++)
                observations.NumberOf(TimedObservations.Numbered(Invariant($"{number}"), file.Path, paths));
            int width = FixedFields + NextCount(lines);
            while (lines.MoveNext())
            {
                // Some compilers wrap a long record.
                List<string> fields = RecordLines.Fields(lines.Text);
                while (fields.Count < width && lines.MoveNext())
                    fields.AddRange(RecordLines.Fields(lines.Text));
                if (fields.Count != width)
                {
                    throw lines.Malformed(
                        Invariant($"the record does not have the {width} fields that the header announces")
                    );
                }

                double Field(int index) => lines.Number(fields[index]);
                if (
                    !(
                        Field(0) >= 1
                        && Field(0) <= trajectories
                        && Field(5) is >= 0 and <= 24
                        && Field(6) is >= 0 and <= 60
                    )
                )
                {
                    throw lines.Malformed(
                        Invariant($"the record does not give one of the {trajectories} trajectories and a time of day")
                    );
                }

                // Reanalyses begin in 1940.
                double year =
                    Field(2)
                    + (
                        Field(2) < 40 ? 2000
                        : Field(2) < 100 ? 1900
                        : 0
                    );
                double time = lines.Day(year, Field(3), Field(4)) + (3600 * Field(5)) + (60 * Field(6));
                lines.Add(
                    observations,
                    TimedObservations.Numbered(Invariant($"{Field(0)}"), file.Path, paths),
                    time,
                    [Field(10), Field(9), context.WantsDepth ? Field(11) : 0]
                );
            }
        }

        return observations.Finish(paths, "hysplit", "endpoints: trajectory number, date, latitude, longitude");
    }

    /// <summary>In old files a name follows the count with no space between.</summary>
    private static int NextCount(RecordLines lines) =>
        lines.MoveNext()
        && RecordLines.ValueOf(string.Concat(lines.Text.TrimStart().TakeWhile(char.IsAsciiDigit)))
            is < 1e6
                and var count
            ? (int)count
            : throw lines.Malformed("the header lacks a count here");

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
