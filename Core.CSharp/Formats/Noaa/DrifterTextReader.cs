namespace SpaceTimeDsl.Formats;

/// <summary>
/// Reads the text of NOAA's Global Drifter Program: id, month, day with its fraction, year, latitude, longitude and
/// more, with no header.
/// </summary>
internal static class DrifterTextReader
{
    private const int IdColumn = 0;
    private const int MonthColumn = 1;
    private const int DayColumn = 2;
    private const int YearColumn = 3;
    private const int LatitudeColumn = 4;
    private const int LongitudeColumn = 5;
    private const int FixedColumns = 6;

    private const int LinesChecked = 3;

    // The years by which a column is taken for the year.
    private const int EarliestYear = 1970;
    private const int LatestYear = 2200;

    /// <summary>Three decimals of a day are good to 43 seconds, so 1.042 is one o'clock.</summary>
    private const double RoundingInMinutes = 0.73;

    public static bool Recognises(TextFile file)
    {
        string[] lines = [.. file.HeadContent.Take(LinesChecked)];
        return lines.Length > 0 && lines.All(IsRecord);
    }

    public static Dataset Read(TextFile[] files, string[] paths, ReadContext context)
    {
        TimedObservations observations = ProgramOutput.Collector(paths[0], "NOAA drifter text", depth: null, context);
        foreach (TextFile file in files)
            Append(file, observations);
        return observations.Finish(paths, "noaa-drifter", "id, month, day, year, latitude, longitude");
    }

    private static bool IsRecord(string line)
    {
        List<string> fields = RecordLines.Fields(line);
        if (fields.Count < FixedColumns)
            return false;
        bool IsWhole(int column) => fields[column].All(char.IsAsciiDigit);
        double Value(int column) => RecordLines.ValueOf(fields[column]);

        bool hasMonth = IsWhole(MonthColumn) && Value(MonthColumn) is >= 1 and <= CalendarRule.MonthsPerYear;
        bool hasDay = fields[DayColumn].Contains('.') && Value(DayColumn) is >= 1 and < 32;
        bool hasYear = IsWhole(YearColumn) && Value(YearColumn) is >= EarliestYear and <= LatestYear;
        return IsWhole(IdColumn) && hasMonth && hasDay && hasYear;
    }

    private static void Append(TextFile file, TimedObservations observations)
    {
        using var lines = new RecordLines(file);
        int width = 0;
        while (lines.MoveNext())
        {
            List<string> fields = RecordLines.Fields(lines.Text);
            if (width == 0)
                width = fields.Count;
            if (fields.Count != width || width < FixedColumns)
                throw lines.Malformed(Invariant($"the row has {fields.Count} fields, but the first has {width}"));

            double day = lines.Number(fields[DayColumn]);
            double year = lines.Number(fields[YearColumn]);
            double month = lines.Number(fields[MonthColumn]);
            double time = lines.Day(year, month, Math.Floor(day)) + SecondsInto(day);
            double longitude = Coordinate(lines, fields[LongitudeColumn]);
            double latitude = Coordinate(lines, fields[LatitudeColumn]);
            lines.Add(observations, fields[IdColumn], time, [longitude, latitude]);
        }
    }

    /// <summary>The fraction of a day: as a whole hour if it could be one, and else to the second.</summary>
    private static double SecondsInto(double day)
    {
        double minutes = TimeSpan.MinutesPerDay * (day % 1);
        double hours = Math.Round(minutes / TimeSpan.MinutesPerHour);
        bool isWholeHour = Math.Abs(minutes - (TimeSpan.MinutesPerHour * hours)) <= RoundingInMinutes;
        return isWholeHour ? TimeSpan.SecondsPerHour * hours : Math.Round(TimeSpan.SecondsPerMinute * minutes);
    }

    /// <summary>A missing value is 999.999, perhaps rounded.</summary>
    private static double Coordinate(RecordLines lines, string field)
    {
        double value = lines.Number(field);
        return value is >= 999.99 and <= 1000 ? double.NaN : value;
    }
}
