namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Converts between dates and seconds since 1970 began, in the real calendar or in one whose years are all alike.
/// </summary>
internal sealed class CalendarRule
{
    public const double SecondsPerDay = 86400;
    public const int MonthsPerYear = 12;
    public const int EpochYear = 1970;

    /// <summary>The last that is written with four digits.</summary>
    public const int LastYear = 9999;

    /// <summary>The Gregorian calendar repeats in cycles, so one stands in for years that DateOnly lacks.</summary>
    private const int YearsPerCycle = 400;

    private const long DaysPerCycle = 146_097;
    private const int StandInCycle = 5;

    /// <summary>Null for the Gregorian calendar.</summary>
    private readonly int[]? monthLengths;

    private CalendarRule(string name, int[]? monthLengths)
    {
        Name = name;
        this.monthLengths = monthLengths;
    }

    public static CalendarRule Gregorian { get; } = new("proleptic_gregorian", null);

    public static CalendarRule NoLeap { get; } = new("noleap", [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);

    public static CalendarRule AllLeap { get; } = new("all_leap", [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);

    public static CalendarRule Days360 { get; } = new("360_day", [30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30]);

    /// <summary>As the CF conventions call it.</summary>
    public string Name { get; }

    /// <summary>The calendar with this <see cref="Name"/>, or null.</summary>
    public static CalendarRule? Named(string name) =>
        Array.Find([Gregorian, NoLeap, AllLeap, Days360], calendar => calendar.Name == name);

    public int DaysIn(int year, int month) => monthLengths?[month - 1] ?? DateTime.DaysInMonth(StandIn(year), month);

    /// <summary>Whether there is such a day, in a year from 1 on.</summary>
    public bool HasDay(int year, int month, int day) =>
        year >= 1 && month is >= 1 and <= MonthsPerYear && day >= 1 && day <= DaysIn(year, month);

    /// <summary>The start of a day.</summary>
    public double Seconds(int year, int month, int day) => (DaysBefore(year, month) + day - 1) * SecondsPerDay;

    /// <summary>The month that a time falls in.</summary>
    public (int Year, int Month) MonthOf(double seconds)
    {
        // Steps back from a month that is certainly not too early.
        double daysPerYear = monthLengths?.Sum() ?? ((double)DaysPerCycle / YearsPerCycle);
        int year = EpochYear + 1 + (int)Math.Floor(seconds / SecondsPerDay / daysPerYear);
        int month = MonthsPerYear;
        while (Seconds(year, month, 1) > seconds)
        {
            month--;
            if (month == 0)
            {
                year--;
                month = MonthsPerYear;
            }
        }

        return (year, month);
    }

    private static int StandIn(int year) => (StandInCycle * YearsPerCycle) + (year % YearsPerCycle);

    /// <summary>The days from the start of 1970 to the start of a month.</summary>
    private long DaysBefore(int year, int month)
    {
        if (monthLengths is not null)
            return (((long)year - EpochYear) * monthLengths.Sum()) + monthLengths.Take(month - 1).Sum();
        int toStandIn = new DateOnly(StandIn(year), month, 1).DayNumber - new DateOnly(EpochYear, 1, 1).DayNumber;
        return toStandIn + (DaysPerCycle * ((year / YearsPerCycle) - StandInCycle));
    }
}
