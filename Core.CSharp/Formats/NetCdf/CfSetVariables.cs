namespace SpaceTimeDsl.Formats;

/// <summary>Adds found sets to a netCDF file: a variable for each measure, along the dimension "set".</summary>
internal sealed class CfSetVariables(ClassicWriter file, FoundSets found)
{
    private const string SetAxis = "set";
    private const string Ratio = "1";

    /// <summary>In the variables of senses, where it is not known.</summary>
    private const int Unknown = 0;

    private static readonly int[] Signs = [-1, Unknown, 1];

    /// <summary>What each set is, and its measures over the whole window.</summary>
    public void AddMeasures()
    {
        file.AddDimension(SetAxis, found.Sets.Count);
        AddWhole(SetAxis, "number of the set, as in cluster", set => set.Number);
        AddFlags("set_kind", "kind of set", set => set.Kind == SetKind.Eddy ? 0 : 1, [0, 1], "eddy region");
        AddWhole("set_parent", "smallest region that holds the set; -1 for none", set => set.Parent ?? -1);
        AddWhole("set_size", "number of members, with those of the sets inside", set => set.Size);
        AddMeasure("set_score", "how well the set holds together", Ratio, set => set.Score);
        AddMeasure("set_contrast", "how many times more an arbitrary patch leaks", Ratio, set => set.Contrast);
        AddMeasure("set_radius", "mean radius", found.LengthUnit, set => set.Radius);
        AddMeasure("set_drift_speed", "net displacement of the centre over time", SpeedUnit(), set => set.DriftSpeed);
        AddFlags("set_sense", "sense of rotation", SignOfSense, Signs, "clockwise unknown anticlockwise");
        AddFlags("set_polarity", "polarity on the sphere", SignOfPolarity, Signs, "anticyclonic unknown cyclonic");
        AddMeasure("set_period", "period of rotation of the outer third", found.TimeUnit, set => set.RotationPeriod);
        AddMeasure("set_growth", "last radius over first", Ratio, set => set.Growth);
        AddMeasure("set_survival", "share of members seen in the last tenth of the times", Ratio, set => set.Survival);
    }

    /// <summary>A variable of set × time. A null unit is that of the data, which is not known.</summary>
    public void AddTrack(string name, string timeAxis, string meaning, string? unit, Func<SetPlace, double> value)
    {
        double ValueAt(long index)
        {
            (long set, long time) = Math.DivRem(index, found.Times.Count);
            return value(found.Sets[(int)set].Track[(int)time]);
        }

        file.AddDoubles(name, [SetAxis, timeAxis], ValueAt, Attributes(meaning, unit));
    }

    private static (string, object)[] Attributes(string meaning, string? unit)
    {
        (string, object) units = unit is null
            ? ("comment", "in the units of the coordinates and times")
            : ("units", unit);
        return [("long_name", meaning), units, ("_FillValue", double.NaN)];
    }

    private static int SignOfSense(FoundSet set) =>
        set.Sense switch
        {
            RotationSense.Anticlockwise => 1,
            RotationSense.Clockwise => -1,
            _ => Unknown,
        };

    private static int SignOfPolarity(FoundSet set) =>
        set.IsCyclonic switch
        {
            true => 1,
            false => -1,
            null => Unknown,
        };

    private string? SpeedUnit() =>
        found.LengthUnit is null || found.TimeUnit is null ? null : $"{found.LengthUnit} {found.TimeUnit}-1";

    private void AddMeasure(string name, string meaning, string? unit, Func<FoundSet, double?> value) =>
        file.AddDoubles(name, [SetAxis], set => value(found.Sets[(int)set]) ?? double.NaN, Attributes(meaning, unit));

    private void AddWhole(string name, string meaning, Func<FoundSet, int> value, params (string, object)[] more) =>
        file.AddIntegers(name, [SetAxis], set => value(found.Sets[(int)set]), [("long_name", meaning), .. more]);

    private void AddFlags(string name, string meaning, Func<FoundSet, int> value, int[] flags, string words) =>
        AddWhole(name, meaning, value, ("flag_values", flags), ("flag_meanings", words));
}
