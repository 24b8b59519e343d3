namespace SpaceTimeDsl.Formats;

/// <summary>
/// Writes trajectories, and what was found in them, in the CF conventions' orthogonal layout for trajectories.
/// </summary>
internal sealed class CfWriter
{
    private static readonly (string, object) IdentifiedByIds = ("coordinates", "trajectory_id");

    private readonly ClassicWriter file = new();
    private readonly ISliceSource source;
    private readonly TrackBlock block;

    /// <summary>Starts with the ids, times and positions.</summary>
    public CfWriter(ISliceSource source)
    {
        this.source = source;
        block = new TrackBlock(source);
        file.AddDimension("trajectory", source.Count);
        file.AddDimension("time", source.TimeCount);
        AddIds();
        AddTimes("time", source.Times);
        for (int axis = 0; axis < source.Dimensions; axis++)
            AddCoordinate(axis);
    }

    public void AddLabels(IReadOnlyList<int> labels) =>
        file.AddIntegers(
            "cluster",
            ["trajectory"],
            row => labels[(int)row],
            ("long_name", "coherent set, from 0; -1 for none"),
            IdentifiedByIds
        );

    public void AddSpectrum(Spectrum spectrum)
    {
        double EigenvectorEntry(long index)
        {
            (long trajectory, long pair) = Math.DivRem(index, spectrum.Count);
            return spectrum.Eigenvector((int)pair)[(int)trajectory];
        }

        file.AddDimension("eigenpair", spectrum.Count);
        file.AddDoubles(
            "eigenvalue",
            ["eigenpair"],
            pair => spectrum.Eigenvalues[(int)pair],
            ("long_name", "real part of the eigenvalue")
        );
        file.AddDoubles(
            "eigenvalue_imaginary",
            ["eigenpair"],
            pair => spectrum.ImaginaryParts[(int)pair],
            ("long_name", "imaginary part of the eigenvalue")
        );
        file.AddDoubles(
            "eigenvector",
            ["trajectory", "eigenpair"],
            EigenvectorEntry,
            ("long_name", "eigenvector of unit length"),
            IdentifiedByIds
        );
    }

    /// <summary>To be added last, since with no sets their dimension is the unlimited one.</summary>
    public void AddFoundSets(FoundSets found)
    {
        // A reopened result has its tracks at more times than its positions.
        string timeAxis = "time";
        if (found.Times.Count != source.TimeCount)
        {
            timeAxis = "track_time";
            file.AddDimension(timeAxis, found.Times.Count);
            AddTimes(timeAxis, found.Times);
        }

        var sets = new CfSetVariables(file, found);
        sets.AddMeasures();
        foreach ((int axis, string given) in source.Description.Coordinates!.Index())
        {
            (string name, (string Key, object Value)[] meaning) = StandardCoordinate(axis);
            string? unit = Array.Find(meaning, attribute => attribute.Key == "units").Value as string;
            sets.AddCentres(timeAxis, axis, name, given, unit);
        }

        sets.AddRadii(timeAxis);
    }

    public void Write(Stream stream, CancellationToken cancellation) =>
        file.Write(
            stream,
            cancellation,
            ("Conventions", "CF-1.8"),
            ("featureType", "trajectory"),
            ("source", "SpaceTimeDsl")
        );

    private static (string, object)[] ClockAttributes(TrajectoryDescription clock)
    {
        if (clock.Calendar is CalendarRule calendar)
        {
            const string Units = "seconds since 1970-01-01 00:00:00";
            return [("standard_name", "time"), ("units", Units), ("calendar", calendar.Name)];
        }

        return clock.SecondsPerUnit is double unit ? [("units", TimeText.UnitName(unit))] : [];
    }

    private void AddIds()
    {
        string[] ids = [.. Enumerable.Range(0, source.Count).Select(source.IdOf)];
        file.AddTexts(
            "trajectory_id",
            "trajectory",
            ids,
            ("cf_role", "trajectory_id"),
            ("long_name", "id of the trajectory")
        );
    }

    private void AddTimes(string name, IReadOnlyList<double> times)
    {
        TrajectoryDescription clock = source.Description;
        (string, object)[] attributes = [("long_name", "time"), ("axis", "T"), .. ClockAttributes(clock)];
        file.AddDoubles(name, [name], time => times[(int)time] + clock.EpochSeconds, attributes);
    }

    private void AddCoordinate(int axis)
    {
        int timeCount = source.TimeCount;

        // The file asks for the values in order, so each block is loaded once per coordinate.
        double ValueAt(long index)
        {
            (long trajectory, long time) = Math.DivRem(index, timeCount);
            if (!block.Holds((int)trajectory))
                block.Load((int)trajectory);
            return block.Position((int)trajectory, (int)time)[axis];
        }

        (string name, (string, object)[] meaning) = StandardCoordinate(axis);
        (string, object)[] attributes =
        [
            ("long_name", source.Description.Coordinates![axis]),
            .. meaning,
            ("_FillValue", double.NaN),
            IdentifiedByIds,
        ];
        file.AddDoubles(name, ["trajectory", "time"], ValueAt, attributes);
    }

    /// <summary>The user's names need not be valid in netCDF, so they are kept as long names.</summary>
    private (string Name, (string, object)[] Attributes) StandardCoordinate(int axis) =>
        (source.Geometry.IsSphere, axis) switch
        {
            (true, 0) => ("lon", [("standard_name", "longitude"), ("units", "degrees_east")]),
            (true, 1) => ("lat", [("standard_name", "latitude"), ("units", "degrees_north")]),
            _ when source.Dimensions <= 3 => ($"{"xyz"[axis]}", []),
            _ => (Invariant($"x{axis + 1}"), []),
        };
}
