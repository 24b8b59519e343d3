using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>Collects the positions of one or several files of named arrays, each with its own id and time.</summary>
internal sealed class VariableObservations(string[] paths, ReadContext context)
{
    private const int ElementsPerRead = 1 << 16;

    // All three are set by the first file.
    private TimedObservations? observations;
    private string? format;
    private string? layout;

    /// <summary>The times of some consecutive elements of the coordinates.</summary>
    private delegate double[] TimeReader(long start, int count);

    public void Append(VariableParts parts, Axis[]? axes = null)
    {
        RequireUsable(parts);
        string path = parts.File.Path;
        VariableValues[] coordinates = parts.CoordinateValues();
        VariableTimes? times = parts.Time is null ? null : new(parts.Time, parts.File, isAlone: paths.Length == 1);
        TimedObservations all = ObservationsFor(parts, times?.Clock ?? new());

        int timeAxis = parts.First.Shape.Length == 1 ? 0 : TimeAxis(axes ?? AxisRoles.Of(parts)!, parts);
        Ownership ownership = OwnershipOf(parts, timeAxis, all);
        format ??= parts.File.Format;
        layout ??= $"{ownership.Layout}: {parts.Layout}";
        TimeReader readTimes = parts.HasTimePerElement ? times!.Read : CommonTimes(parts.First, timeAxis, times);
        long unplacedHere = AddPortion(all, coordinates, ownership, readTimes, path);

        // Every portion has read all of the common times.
        times?.WarnOfRange(parts.HasTimePerElement ? context.Portion : Portion.Whole);
        foreach (VariableValues coordinate in coordinates)
            coordinate.WarnOfRange(context, context.Portion);
        long unplaced = context.Portion.Total(unplacedHere);
        if (unplaced > 0)
            context.Warnings.Add(Invariant($"{path}: set aside {unplaced:N0} positions that have no time or no id."));
    }

    public Dataset Finish() => observations!.Finish(paths, format!, layout!);

    private static int TimeAxis(Axis[] axes, VariableParts parts)
    {
        int axis = Array.IndexOf(axes, Axis.Time);
        bool isOneOfEach = axes is [Axis.Time, Axis.Trajectory] or [Axis.Trajectory, Axis.Time];
        bool fitsTimes = parts.Time is null || parts.HasTimePerElement || parts.AxesOf(parts.Time).Contains(axis);
        if (isOneOfEach && fitsTimes)
            return axis;
        throw new InputException(
            $"{parts.File.Path}: --axes must name one axis trajectory and the other time, "
                + $"to match the variables ({parts.Layout})."
        );
    }

    /// <summary>The elements between neighbours on an axis of a vector or a matrix.</summary>
    private static long StrideOf(Variable variable, int axis)
    {
        int slowerAxis = variable.FirstAxisFastest ? 1 : 0;
        return variable.Shape.Length == 2 && axis == slowerAxis ? variable.Shape[1 - axis] : 1;
    }

    /// <summary>For times that all trajectories share: those of a variable, or else 0, 1, 2, ….</summary>
    private static TimeReader CommonTimes(Variable coordinate, int timeAxis, VariableTimes? times)
    {
        int timeCount = (int)Math.Min(coordinate.Count, coordinate.Shape[timeAxis]);
        double[] common = times?.ReadAll() ?? [.. Enumerable.Range(0, timeCount).Select(time => (double)time)];
        long stride = StrideOf(coordinate, timeAxis);
        return (start, count) =>
        {
            double[] each = new double[count];
            for (int i = 0; i < count; i++)
                each[i] = common[(start + i) / stride % common.Length];
            return each;
        };
    }

    private void RequireUsable(VariableParts parts)
    {
        Variable first = parts.First;
        string path = parts.File.Path;
        if (first.Shape.Length is 0 or > 2)
        {
            throw new InputException(
                Invariant($"{path}: {first.Quoted} has {first.Shape.Length} axes, ")
                    + "but positions with times of their own, or in several files, need one or two. "
                    + "Name other variables with --coordinates."
            );
        }

        if (parts.Time is null && (first.Shape.Length == 1 || paths.Length > 1))
        {
            throw new InputException(
                $"{path}: cannot tell which variable holds the times. Name it with --time. {parts.File.Listing}"
            );
        }

        Variable?[] labels = [parts.Time, parts.Id];
        foreach (Variable? label in labels)
        {
            if (label is { Shape.Length: > 1 } && label.FirstAxisFastest != first.FirstAxisFastest)
            {
                throw new InputException(
                    $"{path}: one of {first.Quoted} and {label.Quoted} is stored in C order "
                        + "and the other in Fortran order. Save them alike."
                );
            }
        }
    }

    private TimedObservations ObservationsFor(VariableParts parts, TrajectoryDescription clock)
    {
        observations ??= new(parts.Names!, parts.Geometry!, clock, context);
        if (observations.Fits(parts.Coordinates.Length, parts.Geometry!, clock))
            return observations;
        throw new InputException(
            $"{paths[0]} and {parts.File.Path} differ in their coordinates, or in their calendars or units of time. "
                + "The parts of one data set must agree in these."
        );
    }

    private Ownership OwnershipOf(VariableParts parts, int timeAxis, TimedObservations all)
    {
        int ByPlace(long place) =>
            all.NumberOf(TimedObservations.Numbered(Invariant($"{place}"), parts.File.Path, paths));

        var detection = new OwnershipDetection(parts, all.NumberOf, ByPlace);
        if (parts.First.Shape.Length == 1)
            return detection.Detect(trajectoryAxis: null);
        int axis = 1 - timeAxis;
        return detection.Detect((parts.First.Shape[axis], StrideOf(parts.First, axis)));
    }

    /// <summary>Adds this process's portion of a file, and returns how many positions lack a time or an id.</summary>
    private long AddPortion(
        TimedObservations all,
        VariableValues[] coordinates,
        Ownership ownership,
        TimeReader readTimes,
        string path
    )
    {
        long elements = coordinates[0].Variable.Count;
        (long from, long to) = context.Portion.EvenElements(elements);
        int[] owners = new int[ElementsPerRead];
        double[][] columns = Array.ConvertAll(coordinates, _ => new double[Math.Min(elements, ElementsPerRead)]);
        long unplaced = 0;
        ownership.PassOver(0, from, owners);
        for (long start = from; start < to; start += ElementsPerRead)
        {
            context.Execution.Cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(ElementsPerRead, to - start);
            for (int axis = 0; axis < columns.Length; axis++)
                coordinates[axis].Read(start, columns[axis].AsSpan(0, count));
            ownership.Read(start, owners.AsSpan(0, count));
            unplaced += Add(all, owners, readTimes(start, count), columns, start, path);
        }

        ownership.PassOver(to, elements, owners);
        all.EndFile();
        return unplaced;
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
            if (owners[i] == Ownership.None || double.IsNaN(times[i]))
            {
                bool isPadding = Array.Exists(position, double.IsNaN) || context.IsFill(position[0]);
                unplaced += isPadding ? 0 : 1;
            }
            else if (all.Add(owners[i], times[i], position) is string objection)
            {
                throw new InputException(Invariant($"{path}, element {start + i}: {objection}"));
            }
        }

        return unplaced;
    }
}
