using System.Globalization;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Walks the lines of a Fortran program's output, and reads their numbers.</summary>
internal sealed class RecordLines(TextFile file) : IDisposable
{
    /// <summary>A space, and the Control-Z with which DOS ended a file.</summary>
    private const string Padding = " \x1a";

    private readonly CommentFilter reader = new(file.Open(), tabsToSpaces: true);
    private readonly StringBuilder line = new();
    private bool afterReturn;
    private int lineNumber;

    public string Text { get; private set; } = "";

    /// <summary>Whether an empty line came before this one.</summary>
    public bool FollowsGap { get; private set; }

    public string Place => Invariant($"{file.Path}, line {lineNumber}");

    public static List<string> Fields(string text)
    {
        List<string> fields = [];
        int start = 0;
        while (start < text.Length)
        {
            if (char.IsWhiteSpace(text[start]))
            {
                start++;
                continue;
            }

            int end = start + 1;
            while (end < text.Length && !EndsField(text[end], previous: text[end - 1]))
                end++;
            fields.Add(text[start..end]);
            start = end;
        }

        return fields;
    }

    /// <summary>NaN for anything but a finite number.</summary>
    public static double ValueOf(string field)
    {
        bool isNumber = double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : double.NaN;
    }

    /// <summary>Moves to the next line that is not empty.</summary>
    public bool MoveNext()
    {
        FollowsGap = false;
        while (ReadLine())
        {
            if (Text.AsSpan().ContainsAnyExcept(Padding))
                return true;
            FollowsGap = true;
        }

        return false;
    }

    /// <summary>NaN if the field is missing.</summary>
    public double Number(string field)
    {
        double value = ValueOf(field);
        if (double.IsNaN(value) && !NumberParser.IsMissing(field))
            throw Malformed($"{UserText.Quote(field)} is not a number");
        return value;
    }

    /// <summary>The start of a day, in seconds since 1970.</summary>
    public double Day(double year, double month, double day)
    {
        if (!IsDate(year, month, day))
            throw Malformed(Invariant($"year {year}, month {month}, day {day} is not a date"));
        return CalendarRule.Gregorian.Seconds((int)year, (int)month, (int)day);
    }

    /// <summary>Adds the observation on this line. Its depth is dropped if the observations have none.</summary>
    public void Add(TimedObservations observations, string id, double time, Span<double> position)
    {
        int trajectory = observations.NumberOf(id);
        string? objection = observations.Add(trajectory, time, position[..observations.Dimensions]);
        if (objection is not null)
            throw new InputException($"{Place}: {objection}");
    }

    public InputException Malformed(string cause) =>
        new($"{Place}: {cause}. Check that the file is whole, and as the program wrote it.");

    public void Dispose() => reader.Dispose();

    /// <summary>Fixed-width columns may touch, so a minus sign after a digit starts a field too.</summary>
    private static bool EndsField(char character, char previous) =>
        char.IsWhiteSpace(character) || (character == '-' && char.IsAsciiDigit(previous));

    private static bool IsDate(double year, double month, double day)
    {
        if (!double.IsInteger(year) || !double.IsInteger(month) || !double.IsInteger(day))
            return false;
        return year <= CalendarRule.LastYear && CalendarRule.Gregorian.HasDay((int)year, (int)month, (int)day);
    }

    private bool ReadLine()
    {
        int character = reader.Read();
        if (afterReturn && character == '\n')
            character = reader.Read();
        line.Clear();
        while (character is >= 0 and not ('\r' or '\n'))
        {
            line.Append((char)character);
            character = reader.Read();
        }

        afterReturn = character == '\r';
        Text = line.ToString();
        if (character < 0 && Text.Length == 0)
            return false;
        lineNumber++;
        return true;
    }
}
