namespace SpaceTimeDsl.Formats;

/// <summary>A flag names the plane or the sphere. A script can give any geometry, which then names itself.</summary>
internal sealed class GeometryForm() : ChoiceForm(new("euclidean", Geometry.Euclidean), new("sphere", Geometry.Sphere))
{
    public override string NameOf(object value) => ((Geometry)value).ToString();
}

/// <summary>A period for each axis.</summary>
internal sealed class PeriodsForm() : ListForm<double>(new NumberForm())
{
    public override object Parse(string flag, string[] words) =>
        words.Length > 0
            ? base.Parse(flag, words)
            : throw new InputException($"{flag} needs a period for each axis, with 0 for an open one.");
}

/// <summary>A first and a last time, as they were typed.</summary>
internal sealed class WindowForm() : ListForm<string>(new TextForm())
{
    public override object Parse(string flag, string[] words) =>
        words.Length == 2
            ? base.Parse(flag, words)
            : throw new InputException(
                $"{flag} takes two times, the first and the last to keep, as in {flag} 2005-01-01 2009-12-31."
            );
}
