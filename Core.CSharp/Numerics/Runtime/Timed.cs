using System.Diagnostics;

namespace SpaceTimeDsl.Numerics;

/// <summary>A value, and the seconds that it took to make.</summary>
internal sealed record Timed<T>(T Value, double Seconds);

internal static class Timed
{
    public static Timed<T> Run<T>(Func<T> make)
    {
        long start = Stopwatch.GetTimestamp();
        T value = make();
        return new(value, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
