namespace SpaceTimeDsl.Formats;

/// <summary>Writes trajectories, and what was found in them, in the CF conventions' orthogonal layout for trajectories.</summary>
internal static class CfWriter
{
    public static void Write(
        Stream stream,
        Trajectories trajectories,
        CancellationToken cancellation,
        (Spectrum Spectrum, IReadOnlyList<int> Labels)? result = null
    )
    {
        var writer = new ClassicWriter();
        int times = trajectories.TimeCount;
        writer.AddDimension("trajectory", trajectories.Count);
        writer.AddDimension("time", times);
        writer.AddTexts(
            "trajectory_id",
            "trajectory",
            trajectories.Ids,
            ("cf_role", "trajectory_id"),
            ("long_name", "id of the trajectory")
        );
        TrajectoryDescription clock = trajectories.Description;
        writer.AddDoubles(
            "time",
            ["time"],
            time => trajectories.Times[(int)time] + clock.EpochSeconds,
            [("long_name", "time"), ("axis", "T"), .. TimeAttributes(clock)]
        );
        foreach (int axis in Enumerable.Range(0, trajectories.Dimensions))
        {
            (string name, (string, object)[] attributes) = Coordinate(trajectories, axis);
            writer.AddDoubles(
                name,
                ["trajectory", "time"],
                index => trajectories[(int)(index / times), (int)(index % times), axis],
                [
                    ("long_name", trajectories.Coordinates[axis]),
                    .. attributes,
                    ("_FillValue", double.NaN),
                    ("coordinates", "trajectory_id"),
                ]
            );
        }

        if (result is (Spectrum spectrum, IReadOnlyList<int> labels))
        {
            writer.AddDimension("eigenpair", spectrum.Count);
            writer.AddIntegers(
                "cluster",
                ["trajectory"],
                row => labels[(int)row],
                ("long_name", "coherent set, from 0; -1 for none"),
                ("coordinates", "trajectory_id")
            );
            writer.AddDoubles(
                "eigenvalue",
                ["eigenpair"],
                index => spectrum.Eigenvalues[(int)index],
                ("long_name", "real part of the eigenvalue")
            );
            writer.AddDoubles(
                "eigenvalue_imaginary",
                ["eigenpair"],
                index => spectrum.ImaginaryParts[(int)index],
                ("long_name", "imaginary part of the eigenvalue")
            );
            writer.AddDoubles(
                "eigenvector",
                ["trajectory", "eigenpair"],
                index => spectrum.Eigenvector((int)(index % spectrum.Count))[(int)(index / spectrum.Count)],
                ("long_name", "eigenvector of unit length"),
                ("coordinates", "trajectory_id")
            );
        }

        writer.Write(
            stream,
            cancellation,
            ("Conventions", "CF-1.8"),
            ("featureType", "trajectory"),
            ("source", "SpaceTimeDsl")
        );
    }

    private static (string, object)[] TimeAttributes(TrajectoryDescription clock) =>
        clock.Calendar is CalendarRule calendar
            ? [("standard_name", "time"), ("units", "seconds since 1970-01-01 00:00:00"), ("calendar", calendar.Name)]
        : clock.SecondsPerUnit is double unit ? [("units", TimeText.UnitName(unit))]
        : [];

    /// <summary>The user's names need not be valid in netCDF, so they are kept as long names.</summary>
    private static (string Name, (string, object)[] Attributes) Coordinate(Trajectories trajectories, int axis) =>
        (trajectories.Geometry.IsSphere, axis) switch
        {
            (true, 0) => ("lon", [("standard_name", "longitude"), ("units", "degrees_east")]),
            (true, 1) => ("lat", [("standard_name", "latitude"), ("units", "degrees_north")]),
            (true, _) => ("z", []),
            _ => (trajectories.Dimensions <= 3 ? $"{"xyz"[axis]}" : Invariant($"x{axis + 1}"), []),
        };
}
