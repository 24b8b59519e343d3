using System.Globalization;

namespace SpaceTimeDsl.Formats;

/// <summary>Walks the lines of a Fortran program's output, and reads their numbers.</summary>
internal sealed class RecordLines(TextFile file) : IDisposable
{
    private readonly CommentFilter reader = new(file.Open(), tabsToSpaces: true);
    private readonly System.Text.StringBuilder line = new();
    private bool afterReturn;
    private int number;

    public string Text { get; private set; } = "";

    /// <summary>Whether an empty line came before this one.</summary>
    public bool FollowsGap { get; private set; }

    public string Place => Invariant($"{file.Path}, line {number}");

    /// <summary>Fixed-width columns may touch, so a minus sign after a digit starts a field too.</summary>
    public static List<string> Fields(string text)
    {
        List<string> fields = [];
        for (int start = 0, end; start < text.Length; start = end)
        {
            end = start + 1;
            if (char.IsWhiteSpace(text[start]))
                continue;
            while (
                end < text.Length
                && !char.IsWhiteSpace(text[end])
                && !(text[end] == '-' && char.IsAsciiDigit(text[end - 1]))
            )
            {
                end++;
            }

            fields.Add(text[start..end]);
        }

        return fields;
    }

    /// <summary>NaN for anything but a finite number.</summary>
    public static double ValueOf(string field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : double.NaN;

    /// <summary>These formats fix their own columns, and are on the sphere unless the user says otherwise.</summary>
    public static TimedObservations Collector(string path, string what, string? depth, ReadContext context)
    {
        ReadOptions options = context.Options;
        ReadContext.Refuse(
            options.Id ?? options.Time ?? (object?)options.Coordinates ?? options.Axes,
            "a choice of columns or axes",
            path,
            what
        );
        if (depth is not null && !context.WantsDepth)
            context.NoteDepthLeftOut(depth);
        string[] names = depth is not null && context.WantsDepth ? ["lon", "lat", depth] : ["lon", "lat"];
        return new(
            names,
            Vocabulary.Interpret(names, context.Geometry).Geometry,
            new() { Epoch = DateTimeOffset.UnixEpoch },
            context
        );
    }

    /// <summary>Moves to the next line that is not empty.</summary>
    public bool MoveNext()
    {
        for (FollowsGap = false; ReadLine(); FollowsGap = true)
        {
            if (!Text.AsSpan().Trim(" \x1a").IsEmpty)
                return true;
        }

        return false;
    }

    public double Number(string field) =>
        ValueOf(field) is var value && (!double.IsNaN(value) || NumberParser.IsMissing(field))
            ? value
            : throw Malformed($"{UserText.Quote(field)} is not a number");

    /// <summary>The start of a day, in seconds since 1970.</summary>
    public double Day(double year, double month, double day) =>
        double.IsInteger(year)
        && double.IsInteger(month)
        && double.IsInteger(day)
        && year is >= 1 and <= 9999
        && month is >= 1 and <= 12
        && day >= 1
        && day <= DateTime.DaysInMonth((int)year, (int)month)
            ? CalendarRule.Gregorian.Seconds((int)year, (int)month, (int)day)
            : throw Malformed(Invariant($"year {year}, month {month}, day {day} is not a date"));

    public void Add(TimedObservations observations, string id, double time, Span<double> position)
    {
        if (observations.Add(observations.NumberOf(id), time, position[..observations.Dimensions]) is string objection)
            throw new InputException($"{Place}: {objection}");
    }

    public InputException Malformed(string cause) =>
        new($"{Place}: {cause}. Check that the file is whole, and as the program wrote it.");

    public void Dispose() => reader.Dispose();

    private bool ReadLine()
    {
        line.Length = 0;
        int c = reader.Read();
        for (c = afterReturn && c == '\n' ? reader.Read() : c; c is >= 0 and not ('\r' or '\n'); c = reader.Read())
            line.Append((char)c);
        (afterReturn, Text) = (c == '\r', line.ToString());
        bool found = c >= 0 || Text.Length > 0;
        number += found ? 1 : 0;
        return found;
    }
}
