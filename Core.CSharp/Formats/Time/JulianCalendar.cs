namespace SpaceTimeDsl.Formats;

/// <summary>The calendar before the Gregorian, in which every fourth year is a leap year.</summary>
internal static class JulianCalendar
{
    /// <summary>Years count from 4801 BC, so that all of them are positive.</summary>
    private const int YearsBeforeZero = 4800;

    /// <summary>The days from the start of that count to the start of the Julian day numbers.</summary>
    private const int DaysBeforeDayNumbers = 32083;

    private const int DayNumberOf1970 = 2440588;

    /// <summary>Whether a date is before 15 October 1582, the first Gregorian day.</summary>
    public static bool WasInUse(int year, int month, int day) => (year, month, day).CompareTo((1582, 10, 15)) < 0;

    /// <summary>The calendars agree on the leap years among the years 0 to 3.</summary>
    public static int DaysIn(int year, int month) => CalendarRule.Gregorian.DaysIn(year % 4, month);

    /// <summary>The start of a day, in seconds since 1970.</summary>
    public static double Seconds(int year, int month, int day)
    {
        // Years begin in March here, which puts the leap day last. Five months from March have 153 days.
        bool isBeforeMarch = month < 3;
        int years = YearsBeforeZero + (isBeforeMarch ? year - 1 : year);
        int months = isBeforeMarch ? month + 9 : month - 3;
        int daysBeforeYear = (365 * years) + (years / 4);
        int daysBeforeMonth = ((153 * months) + 2) / 5;
        int dayNumber = daysBeforeYear + daysBeforeMonth + day - DaysBeforeDayNumbers;
        return (dayNumber - DayNumberOf1970) * CalendarRule.SecondsPerDay;
    }
}
