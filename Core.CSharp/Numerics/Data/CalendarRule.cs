namespace SpaceTimeDsl.Numerics;

/// <summary>Converts between dates and seconds since 1970 began, in the real calendar or in one whose years are all alike.</summary>
internal sealed class CalendarRule
{
    public const double SecondsPerDay = 86400;

    private readonly int[]? monthLengths;

    private CalendarRule(string name, int[]? monthLengths) => (Name, this.monthLengths) = (name, monthLengths);

    public static CalendarRule Gregorian { get; } = new("proleptic_gregorian", null);

    public static CalendarRule NoLeap { get; } = new("noleap", [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);

    public static CalendarRule AllLeap { get; } = new("all_leap", [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);

    public static CalendarRule Days360 { get; } = new("360_day", [30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30]);

    /// <summary>As the CF conventions call it.</summary>
    public string Name { get; }

    /// <summary>The calendar with this <see cref="Name"/>, or null.</summary>
    public static CalendarRule? Named(string name) =>
        Array.Find([Gregorian, NoLeap, AllLeap, Days360], calendar => calendar.Name == name);

    public int DaysIn(int year, int month) =>
        monthLengths?[month - 1] ?? DateTime.DaysInMonth(2000 + (year % 400), month);

    /// <summary>The start of a day.</summary>
    public double Seconds(int year, int month, int day)
    {
        // The Gregorian calendar repeats every 400 years, which reaches the years that DateOnly lacks.
        long days = monthLengths is null
            ? new DateOnly(2000 + (year % 400), month, 1).DayNumber
                - new DateOnly(1970, 1, 1).DayNumber
                + (146097L * ((year / 400) - 5))
            : ((year - 1970L) * monthLengths.Sum()) + monthLengths.Take(month - 1).Sum();
        return (days + day - 1) * SecondsPerDay;
    }

    /// <summary>The month that a time falls in.</summary>
    public (int Year, int Month) MonthOf(double seconds)
    {
        int year = 1971 + (int)Math.Floor(seconds / SecondsPerDay / (monthLengths?.Sum() ?? 365.2425)),
            month = 12;
        while (Seconds(year, month, 1) > seconds)
            (year, month) = month > 1 ? (year, month - 1) : (year - 1, 12);
        return (year, month);
    }
}
