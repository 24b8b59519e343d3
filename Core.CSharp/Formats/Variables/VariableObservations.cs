using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>Collects the positions of one or several files of named arrays, each with its own id and time.</summary>
internal sealed class VariableObservations(string[] paths, ReadContext context)
{
    private const int ElementsPerRead = 1 << 16;

    private TimedObservations? observations;
    private (string Format, string Layout) described;

    public void Append(VariableParts parts, Axis[]? axes = null)
    {
        (Variable first, string path) = (parts.First, parts.File.Path);
        if (first.Shape.Length is 0 or > 2)
        {
            throw new InputException(
                Invariant(
                    $"{path}: {first.Quoted} has {first.Shape.Length} axes, but positions with times of their own, or in several files, need one or two. Name other variables with --coordinates."
                )
            );
        }

        if (parts.Time is null && (first.Shape.Length == 1 || paths.Length > 1))
        {
            throw new InputException(
                $"{path}: cannot tell which variable holds the times. Name it with --time. {parts.Finder.Listing}"
            );
        }

        if (
            new[] { parts.Time, parts.Id }.FirstOrDefault(each =>
                each is { Shape.Length: > 1 } && each.FirstAxisFastest != first.FirstAxisFastest
            )
            is Variable other
        )
        {
            throw new InputException(
                $"{path}: one of {first.Quoted} and {other.Quoted} is stored in C order and the other in Fortran order. Save them alike."
            );
        }

        VariableValues[] coordinates = Array.ConvertAll(parts.Coordinates, variable => new VariableValues(
            variable,
            path
        ));
        VariableTimes? times = parts.Time is null ? null : new(parts.Time, parts.File, paths.Length == 1);
        TimedObservations all = observations ??= new(parts.Names!, parts.Geometry!, times?.Clock ?? new(), context);
        if (!all.Fits(coordinates.Length, parts.Geometry!, times?.Clock ?? new()))
        {
            throw new InputException(
                $"{paths[0]} and {path} differ in their coordinates, or in their calendars or units of time. The parts of one data set must agree in these."
            );
        }

        int timeAxis = first.Shape.Length == 1 ? 0 : TimeAxis(axes ?? AxisRoles.Of(parts)!, parts);
        long Stride(int axis) =>
            first.Shape.Length == 2 && (axis == 0) != first.FirstAxisFastest ? first.Shape[1 - axis] : 1;
        Ownership ownership = Ownership.Of(
            parts,
            first.Shape.Length == 2 ? (first.Shape[1 - timeAxis], Stride(1 - timeAxis)) : null,
            all.NumberOf,
            place => all.NumberOf(TimedObservations.Numbered(Invariant($"{place}"), path, paths))
        );
        described = described.Format is null ? (parts.File.Format, $"{ownership.Layout}: {parts.Layout}") : described;
        double[]? common =
            parts.Time is not null && parts.IsPerElement(parts.Time)
                ? null
                : times?.Read(0, VariableReader.Whole(new(parts.Time!, path)))
                    ??
                    [
                        .. Enumerable
                            .Range(0, (int)Math.Min(first.Count, first.Shape[timeAxis]))
                            .Select(time => (double)time),
                    ];

        long unplaced = 0,
            stride = Stride(timeAxis);
        int[] owners = new int[ElementsPerRead];
        double[][] columns = Array.ConvertAll(coordinates, _ => new double[Math.Min(first.Count, ElementsPerRead)]);
        Team team = context.Execution.Team;
        (long from, long to) = (
            (long)((Int128)first.Count * team.Rank / team.Size),
            (long)((Int128)first.Count * (team.Rank + 1) / team.Size)
        );
        ownership.PassOver(0, from, owners);
        for (long start = from; start < to; start += ElementsPerRead)
        {
            context.Execution.Cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(ElementsPerRead, to - start);
            for (int axis = 0; axis < columns.Length; axis++)
                coordinates[axis].Read(start, columns[axis].AsSpan(0, count));
            ownership.Read(start, owners.AsSpan(0, count));
            double[] when = common is null ? times!.Read(start, count) : new double[count];
            for (int i = 0; common is not null && i < count; i++)
                when[i] = common[(start + i) / stride % common.Length];
            unplaced += Add(all, owners, when, columns, start, path);
        }

        ownership.PassOver(to, first.Count, owners);
        all.EndFile();
        times?.WarnOfRange(common is null ? team : Team.Alone);
        Array.ForEach(coordinates, each => each.WarnOfRange(context, team));
        unplaced = (long)team.Sum(unplaced);
        if (unplaced > 0)
            context.Warnings.Add(Invariant($"{path}: set aside {unplaced:N0} positions that have no time or no id."));
    }

    public Dataset Finish() => observations!.Finish(paths, described.Format, described.Layout);

    private static int TimeAxis(Axis[] axes, VariableParts parts)
    {
        int axis =
            axes is [Axis.Time, Axis.Trajectory] ? 0
            : axes is [Axis.Trajectory, Axis.Time] ? 1
            : -1;
        return
            axis >= 0
            && (parts.Time is null || parts.IsPerElement(parts.Time) || parts.AxesOf(parts.Time).Contains(axis))
            ? axis
            : throw new InputException(
                $"{parts.File.Path}: --axes must name one axis trajectory and the other time, to match the variables ({parts.Layout})."
            );
    }

    /// <summary>Returns how many positions lack a time or an id.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private int Add(TimedObservations all, int[] owners, double[] times, double[][] columns, long start, string path)
    {
        double[] position = new double[columns.Length];
        int unplaced = 0;
        for (int i = 0; i < times.Length; i++)
        {
            for (int axis = 0; axis < position.Length; axis++)
                position[axis] = columns[axis][i];
            if (owners[i] < 0 || double.IsNaN(times[i]))
                unplaced += Array.Exists(position, double.IsNaN) || context.IsFill(position[0]) ? 0 : 1;
            else if (all.Add(owners[i], times[i], position) is string objection)
                throw new InputException(Invariant($"{path}, element {start + i}: {objection}"));
        }

        return unplaced;
    }
}
