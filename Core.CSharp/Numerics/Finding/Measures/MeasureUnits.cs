namespace SpaceTimeDsl.Numerics;

/// <summary>The units in which sets are measured. A null name stands for the data's own unit.</summary>
/// <param name="Length">Kilometres on the sphere.</param>
/// <param name="Time">Days on the sphere and seconds elsewhere, if the data's unit is known.</param>
/// <param name="TimePerDataUnit">What a unit of the data's times is in that unit.</param>
internal sealed record MeasureUnits(string? Length, string? Time, double TimePerDataUnit)
{
    public static MeasureUnits Of(TrajectoryDescription description)
    {
        bool isSphere = description.Geometry.IsSphere;
        double? seconds = description.Calendar is null ? description.SecondsPerUnit : 1;
        if (seconds is not double perUnit)
            return new(isSphere ? "km" : null, null, 1);
        return isSphere ? new("km", "day", perUnit / TimeSpan.SecondsPerDay) : new(null, "s", perUnit);
    }
}
