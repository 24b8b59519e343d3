namespace SpaceTimeDsl.Formats;

/// <summary>Settles what each axis of bare arrays runs over: as the user says, or as their shape suggests.</summary>
internal static class ArrayAxes
{
    /// <summary>An axis no longer than this is taken for the coordinate without a warning.</summary>
    public const int MostUsualCoordinates = 3;

    public static Axis[] Of(NumericArray[] arrays, ReadContext context) =>
        context.Options.Axes is { } given ? Checked([.. given], arrays) : Guess(arrays, context);

    /// <summary>As in "trajectory × time × coordinate".</summary>
    public static string Describe(Axis[] axes)
    {
        string order = string.Join(" × ", Array.ConvertAll(axes, Name));
        return axes.Contains(Axis.Coordinate) ? order : $"{order}, one array per coordinate";
    }

    private static string Name(Axis axis) =>
        axis switch
        {
            Axis.Trajectory => "trajectory",
            Axis.Time => "time",
            _ => "coordinate",
        };

    private static Axis[] Checked(Axis[] axes, NumericArray[] arrays)
    {
        NumericArray first = arrays[0];
        if (axes.Length != first.Shape.Length)
        {
            throw new InputException(
                Invariant($"{first.Path} is {first.ShapeText}, but --axes names {axes.Length} axes. Name each one.")
            );
        }

        int mostCoordinateAxes = arrays.Length > 1 ? 0 : 1;
        if (
            !axes.Contains(Axis.Trajectory)
            || axes.Count(Axis.Time) > 1
            || axes.Count(Axis.Coordinate) > mostCoordinateAxes
        )
        {
            throw new InputException(
                "--axes needs a trajectory axis, and takes at most one of time and one of coordinate; "
                    + "with a file per coordinate there is no coordinate axis."
            );
        }

        return axes;
    }

    private static Axis[] Guess(NumericArray[] arrays, ReadContext context)
    {
        long[] shape = arrays[0].Shape;
        string subject = $"{arrays[0].Path} is {arrays[0].ShapeText}";
        if (arrays.Length > 1 && shape.Length == 2)
            return [Axis.Trajectory, Axis.Time];
        if (arrays.Length > 1)
        {
            throw new InputException(
                $"{subject}, but with a file per coordinate each should be trajectory × time. "
                    + "Say what its axes are with --axes."
            );
        }

        if (shape.Length < 3)
        {
            throw new InputException(
                $"{subject}, with no names to say what it holds. If it is one coordinate, "
                    + "give the files of the others too, or --axes trajectory time if there are none; "
                    + "for a point cloud give --axes trajectory coordinate; "
                    + "for a table give its columns, as in --id 1 --time 2 --coordinates 3 4."
            );
        }

        // Seeds on a grid keep the grid's axes.
        Axis[] trajectoryAxes = [.. Enumerable.Repeat(Axis.Trajectory, shape.Length - 2)];
        if (shape[^1] > MostUsualCoordinates)
        {
            if (shape[0] <= MostUsualCoordinates)
                return [Axis.Coordinate, .. trajectoryAxes, Axis.Time];
            context.Warnings.Add(
                Invariant($"{subject}, and was read as positions in {shape[^1]} dimensions. ")
                    + "If its last axis is not the coordinate, give the order with --axes."
            );
        }

        return [.. trajectoryAxes, Axis.Time, Axis.Coordinate];
    }
}
