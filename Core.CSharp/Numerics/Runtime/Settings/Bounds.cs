namespace SpaceTimeDsl.Numerics;

/// <summary>The check of a setting that is a number.</summary>
internal static class Bounds
{
    /// <summary>Returns a value that is allowed, and else says "{subject} is {value}; it must be {allowed}".</summary>
    public static double Require(double value, bool isAllowed, string subject, string allowed) =>
        isAllowed ? value : throw new InputException(Invariant($"{subject} is {value}; it must be {allowed}"));

    public static int AtLeastOne(int value, string subject) => (int)Require(value, value >= 1, subject, "at least 1.");
}
