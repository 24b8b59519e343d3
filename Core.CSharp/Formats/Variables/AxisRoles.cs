namespace SpaceTimeDsl.Formats;

/// <summary>Works out what each axis of the coordinate variables runs over.</summary>
internal static class AxisRoles
{
    /// <summary>Null where only the shape of one array can tell.</summary>
    public static Axis[]? Of(VariableParts parts)
    {
        (Variable first, ReadContext context) = (parts.First, parts.File.Context);
        int rank = first.Shape.Length;
        if (context.Options.Axes is { } given)
        {
            return given.Count == rank
                ? [.. given]
                : throw new InputException(
                    Invariant(
                        $"{parts.File.Path}: {first.Quoted} has {rank} axes, but --axes names {given.Count}. Name each one."
                    )
                );
        }

        int[] Named(Func<string, bool> matches) =>
            [
                .. Enumerable
                    .Range(0, rank)
                    .Where(axis =>
                        first.Dimensions is { } names
                        && matches(Vocabulary.Key(names[axis][(names[axis].LastIndexOf('/') + 1)..]))
                    ),
            ];
        int? time =
            parts.AxesOf(parts.Time) is [var along] ? along
            : Named(key => key is "obs" or "observation" or "observations" || Vocabulary.Times.Contains(key))
                is [var called]
                ? called
            : null;
        if (parts.Names is null)
            return OfOneArray(parts, time);

        int? trajectory =
            parts.AxesOf(parts.Id) is [var own] ? own
            : Named(Vocabulary.Ids.Contains) is [var listed] ? listed
            : null;
        time ??= rank == 2 ? 1 - trajectory : null;
        if (time is null)
        {
            context.Warnings.Add(
                $"{parts.File.Path}: nothing says which axis of {first.Quoted} is time, so the last was taken. If that is wrong, give the order with --axes."
            );
        }

        return [.. Enumerable.Range(0, rank).Select(axis => axis == (time ?? rank - 1) ? Axis.Time : Axis.Trajectory)];
    }

    private static Axis[]? OfOneArray(VariableParts parts, int? time)
    {
        long[] shape = parts.First.Shape;
        if (shape.Length < 3)
            return null;
        int[] others = [.. Enumerable.Range(0, shape.Length).Where(axis => axis != time)],
            small = [.. others.Where(axis => shape[axis] <= 3)];

        // The paper's MATLAB code keeps coordinate × trajectory × time.
        int? coordinate =
            parts.File.IsMatlab && small is [0, ..] ? 0
            : time is not null && small.Length > 0 ? small[^1]
            : null;
        if (coordinate is null)
        {
            return time is int known
                ?
                [
                    .. Enumerable
                        .Range(0, shape.Length)
                        .Select(axis =>
                            axis == known ? Axis.Time
                            : axis == others[^1] ? Axis.Coordinate
                            : Axis.Trajectory
                        ),
                ]
                : null;
        }

        if (small.Length > 1)
        {
            parts.File.Context.Warnings.Add(
                Invariant(
                    $"{parts.File.Path}: several axes of {parts.First.Quoted} could be the coordinate, and axis {coordinate + 1} was taken. If that is wrong, give the order with --axes."
                )
            );
        }

        return
        [
            .. Enumerable
                .Range(0, shape.Length)
                .Select(axis =>
                    axis == coordinate ? Axis.Coordinate
                    : axis == (time ?? shape.Length - 1) ? Axis.Time
                    : Axis.Trajectory
                ),
        ];
    }
}
