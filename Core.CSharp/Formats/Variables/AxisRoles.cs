namespace SpaceTimeDsl.Formats;

/// <summary>Works out what each axis of the coordinate variables runs over.</summary>
internal static class AxisRoles
{
    /// <summary>Null where only the shape of one array can tell.</summary>
    public static Axis[]? Of(VariableParts parts)
    {
        if (parts.File.Context.Options.Axes is { } given)
            return Checked([.. given], parts);
        int? time = OnlyOne(parts.AxesOf(parts.Time)) ?? AxisNamed(parts.First, NamesTime);
        return parts.Names is null ? OfOneArray(parts, time) : OfArrayPerCoordinate(parts, time);
    }

    private static Axis[] Checked(Axis[] given, VariableParts parts)
    {
        int axisCount = parts.First.Shape.Length;
        if (given.Length == axisCount)
            return given;
        throw new InputException(
            Invariant($"{parts.File.Path}: {parts.First.Quoted} has {axisCount} axes, ")
                + Invariant($"but --axes names {given.Length}. Name each one.")
        );
    }

    private static Axis[] OfArrayPerCoordinate(VariableParts parts, int? time)
    {
        int axisCount = parts.First.Shape.Length;
        int? trajectory = OnlyOne(parts.AxesOf(parts.Id)) ?? AxisNamed(parts.First, Vocabulary.Ids.Contains);
        if (time is null && axisCount == 2)
            time = 1 - trajectory;
        if (time is null)
        {
            parts.File.Context.Warnings.Add(
                $"{parts.File.Path}: nothing says which axis of {parts.First.Quoted} is time, so the last was taken. "
                    + "If that is wrong, give the order with --axes."
            );
        }

        return Roles(axisCount, time ?? axisCount - 1, coordinate: null);
    }

    private static Axis[]? OfOneArray(VariableParts parts, int? time)
    {
        long[] shape = parts.First.Shape;
        if (shape.Length < 3)
            return null;
        int[] others = [.. Enumerable.Range(0, shape.Length).Where(axis => axis != time)];
        int[] small = Array.FindAll(others, axis => shape[axis] <= ArrayAxes.MostUsualCoordinates);

        // The paper's MATLAB code keeps coordinate × trajectory × time.
        bool isAsInPaper = parts.File.IsMatlab && small is [0, ..];
        if (time is null && !isAsInPaper)
            return null;
        int[] candidates = small.Length > 0 ? small : others;
        int coordinate = isAsInPaper ? 0 : candidates[^1];
        if (small.Length > 1)
        {
            parts.File.Context.Warnings.Add(
                $"{parts.File.Path}: several axes of {parts.First.Quoted} could be the coordinate, "
                    + Invariant($"and axis {coordinate + 1} was taken. If that is wrong, give the order with --axes.")
            );
        }

        return Roles(shape.Length, time ?? shape.Length - 1, coordinate);
    }

    /// <summary>All other axes run over trajectories.</summary>
    private static Axis[] Roles(int axisCount, int time, int? coordinate)
    {
        Axis[] roles = [.. Enumerable.Repeat(Axis.Trajectory, axisCount)];
        roles[time] = Axis.Time;
        if (coordinate is int axis)
            roles[axis] = Axis.Coordinate;
        return roles;
    }

    private static bool NamesTime(string key) =>
        key is "obs" or "observation" or "observations" || Vocabulary.Times.Contains(key);

    /// <summary>The axis whose name matches, if just one does.</summary>
    private static int? AxisNamed(Variable variable, Func<string, bool> matches)
    {
        if (variable.Dimensions is not string[] names)
            return null;
        bool IsMatch(int axis) => matches(Vocabulary.Key(Variable.WithoutGroups(names[axis])));
        return OnlyOne([.. Enumerable.Range(0, variable.Shape.Length).Where(IsMatch)]);
    }

    private static int? OnlyOne(int[] axes) => axes is [int only] ? only : null;
}
