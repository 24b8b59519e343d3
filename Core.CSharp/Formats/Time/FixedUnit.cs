namespace SpaceTimeDsl.Formats;

/// <summary>A unit of time that has the same length in every calendar.</summary>
/// <param name="seconds">Its length.</param>
/// <param name="names">From its symbol to its full name.</param>
internal sealed class FixedUnit(double seconds, string[] names)
{
    private static readonly FixedUnit Week = new(7 * TimeSpan.SecondsPerDay, ["w", "week"]);
    private static readonly FixedUnit Day = new(TimeSpan.SecondsPerDay, ["d", "day"]);
    private static readonly FixedUnit Hour = new(TimeSpan.SecondsPerHour, ["h", "hr", "hour"]);
    private static readonly FixedUnit Minute = new(TimeSpan.SecondsPerMinute, ["min", "minute"]);
    private static readonly FixedUnit Second = new(1, ["s", "sec", "second"]);
    private static readonly FixedUnit Millisecond = new(1e-3, ["ms", "msec", "millisec", "millisecond"]);
    private static readonly FixedUnit Microsecond = new(1e-6, ["us", "usec", "microsec", "microsecond"]);
    private static readonly FixedUnit Nanosecond = new(1e-9, ["ns", "nanosecond"]);

    private static readonly FixedUnit[] All = [Week, Day, Hour, Minute, Second, Millisecond, Microsecond, Nanosecond];

    public double Seconds => seconds;

    public string Symbol => names[0];

    public string PluralName => $"{names[^1]}s";

    /// <summary>The unit of a name, singular or plural and in any case; or null.</summary>
    public static FixedUnit? Named(string text)
    {
        string name = text.Trim().ToLowerInvariant();
        return Array.Find(All, unit => unit.IsCalled(name));
    }

    public static FixedUnit OfLength(double seconds) => All.First(unit => unit.Seconds == seconds);

    /// <summary>The longest of a day, an hour and a minute that divides a span; else a second.</summary>
    public static FixedUnit ToWrite(double seconds) =>
        Array.Find([Day, Hour, Minute], unit => seconds % unit.Seconds == 0) ?? Second;

    private bool IsCalled(string name)
    {
        // A symbol of one letter has no plural.
        bool couldBePlural = name.Length > 2 && name.EndsWith('s');
        return names.Contains(name) || (couldBePlural && names.Contains(name[..^1]));
    }
}
