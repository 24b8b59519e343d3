namespace SpaceTimeDsl.Formats;

/// <summary>Makes trajectories of files of named arrays, whatever their format.</summary>
internal static class VariableReader
{
    /// <param name="paths">The parts of a data set, or a file per coordinate.</param>
    /// <param name="list">Lists the variables of the file at an index.</param>
    /// <param name="context">The options.</param>
    public static Dataset Read(string[] paths, Action<int, VariableFile> list, ReadContext context)
    {
        List<VariableFile> open = [];
        VariableFile Open(int index)
        {
            open.Add(new(paths[index], context));
            return Files.Reading(paths[index], () =>
            {
                list(index, open[^1]);
                return open[^1];
            });
        }

        try
        {
            VariableFile first = Open(0);
            if (paths.Length > 1 && !HoldsAllCoordinates(first))
                return ReadFilePerCoordinate([first, .. Enumerable.Range(1, paths.Length - 1).Select(Open)], context);
            if (paths.Length == 1)
                return ReadOne(PartsOf(first) ?? throw NoPositions(first));

            // One at a time, as there may be more files than can be open at once.
            var collector = new VariableObservations(paths, context);
            for (int index = 0; index < paths.Length; index++)
            {
                using VariableFile file = index == 0 ? first : Open(index);
                collector.Append(
                    PartsOf(file) is { Names: not null } parts
                        ? parts
                        : throw new InputException(
                            $"{file.Path} has no variable per coordinate, so it cannot be joined with other files. Name them with --coordinates, or join the arrays into one."
                        )
                );
                open.Remove(file);
            }

            return collector.Finish();
        }
        finally
        {
            open.ForEach(file => file.Dispose());
        }
    }

    /// <summary>The length of a variable that is about to be read whole.</summary>
    public static int Whole(VariableValues values) =>
        values.Variable.Count <= 1 << 28
            ? (int)values.Variable.Count
            : throw new InputException(
                $"{values.Place} has more than 2²⁸ ids, counts or times. Use a part of the data."
            );

    private static bool HoldsAllCoordinates(VariableFile file) =>
        file.Context.Options.Variable is null
        && (
            file.Context.Options.Coordinates is { } names
                ? names.All(name =>
                    TableColumns.PositionOf(name) is not null
                    || file.Variables.Any(each =>
                        each.Name == name || Vocabulary.Key(each.ShortName) == Vocabulary.Key(name)
                    )
                )
                : new VariableFinder(file, file.Context).Coordinates() is { Length: > 1 }
        );

    private static Dataset ReadFilePerCoordinate(VariableFile[] files, ReadContext context)
    {
        Variable?[] matrices = Array.ConvertAll(files, file => context.Options.Variable is string name
                ? new VariableFinder(file, context).Given(name)
            : file.Variables.Where(each => each.Shape.Length > 1 && each.Type.Text is null).ToArray() is [var only]
                ? only
            : null);
        files[0].Borrow(files.Skip(1));
        if (HoldsAllCoordinates(files[0]))
            return ReadOne(PartsOf(files[0])!);
        return Array.IndexOf(matrices, null) is >= 0 and var lacking
            ? throw NoPositions(files[lacking])
            : ArrayLayout.Read(
                [.. files.Zip(matrices, (file, matrix) => AsArray(new(matrix!, file.Path), file.Path))],
                files[0].Format,
                context.WithOptions(context.Options with { Variable = null })
            );
    }

    private static VariableParts? PartsOf(VariableFile file)
    {
        var finder = new VariableFinder(file, file.Context);
        if (file.Context.Options.Variable is string name)
            return VariableParts.OfArray(file, finder.Given(name));

        // Beside an array of positions, x and y are usually the grid of seeds.
        Variable[] numeric = [.. file.Variables.Where(each => each.Type.Text is null && each.Count > 0)],
            arrays = Array.FindAll(numeric, each => each.Shape.Length >= 3);
        bool namesArrayAxes =
            arrays.Length == 1
            && file.Context.Options.Coordinates is [var wanted, ..]
            && TableColumns.PositionOf(wanted) is null
            && !file.Variables.Any(each =>
                Vocabulary.Key(each.Name).EndsWith(Vocabulary.Key(wanted), StringComparison.Ordinal)
            );
        if (
            !namesArrayAxes
            && finder.Coordinates() is Variable[] found
            && (
                file.Context.Options.Coordinates is not null
                || found[0].Dimensions is not null
                || arrays.Length != 1
                || found.Contains(arrays[0])
            )
        )
        {
            return VariableParts.OfCoordinates(file, found);
        }

        return arrays is [var array] ? VariableParts.OfArray(file, array)
            : numeric is [var only] ? VariableParts.OfArray(file, only)
            : null;
    }

    private static InputException NoPositions(VariableFile file) =>
        new(
            $"{file.Path}: cannot tell which variables hold the positions. {new VariableFinder(file, file.Context).Listing} Name one per coordinate with --coordinates, or one array of them all with --variable."
        );

    /// <summary>Arrays on a common clock go straight into time slices; all else is lined up by time.</summary>
    private static Dataset ReadOne(VariableParts parts)
    {
        (VariableFile file, ReadContext context) = (parts.File, parts.File.Context);
        bool isArray =
            parts.Names is null
            || (
                parts.First.Shape.Length > 1
                && !(parts.Time is not null && parts.IsPerElement(parts.Time))
                && !(parts.Id is not null && parts.IsPerElement(parts.Id))
            );
        Axis[]? axes = isArray ? AxisRoles.Of(parts) : null;
        TrajectoryDescription? labels = isArray ? Labels(parts) : null;
        if (labels is null)
        {
            var collector = new VariableObservations([file.Path], context);
            collector.Append(
                parts.Names is not null
                    ? parts
                    : throw new InputException(
                        $"{file.Path}: some of the ids or times of {parts.First.Quoted} are missing or repeated ({parts.Layout}). Correct them, or name others with --id and --time."
                    ),
                axes
            );
            return collector.Finish();
        }

        TrajectoryDescription Describe(int count, int timeCount)
        {
            if ((labels.Times?.Count ?? timeCount) != timeCount || (labels.Ids?.Count ?? count) != count)
            {
                throw new InputException(
                    Invariant(
                        $"{file.Path}: read as {count} trajectories × {timeCount} times, the positions do not match their ids or times ({parts.Layout}). Give the order of the axes with --axes, or name others with --id and --time."
                    )
                );
            }

            return labels;
        }

        VariableValues[] values = Array.ConvertAll(parts.Coordinates, variable => new VariableValues(
            variable,
            file.Path
        ));
        ReadOptions settled = context.Options with
        {
            Variable = null,
            Id = null,
            Time = null,
            Axes = axes,
            Coordinates = parts.Names ?? context.Options.Coordinates,
            Geometry = parts.Geometry ?? context.Options.Geometry,
        };
        Dataset dataset = ArrayLayout.Read(
            Array.ConvertAll(values, each => AsArray(each, each.Place)),
            file.Format,
            context.WithOptions(settled),
            Describe,
            parts.Layout
        );
        Array.ForEach(values, each => each.WarnOfRange(context, context.Execution.Team));
        return dataset;
    }

    /// <summary>Null if some are missing or repeated.</summary>
    private static TrajectoryDescription? Labels(VariableParts parts)
    {
        var labels = new TrajectoryDescription();
        if (parts.Id is not null)
        {
            var values = new VariableValues(parts.Id, parts.File.Path);
            string?[] ids = new string[Whole(values)];
            values.Read(0, ids);
            if (ids.Contains(null) || ids.Distinct().Count() < ids.Length)
                return null;
            labels = labels with { Ids = ids! };
        }

        if (parts.Time is null)
            return labels;
        var reader = new VariableTimes(parts.Time, parts.File, isAlone: true);
        double[] times = reader.Read(0, Whole(new(parts.Time, parts.File.Path)));
        if (times.Contains(double.NaN) || times.Distinct().Count() < times.Length)
            return null;
        if (times.Length > 0)
            TimeUnits.RequirePlausible(times.Min(), times.Max(), reader.Clock, parts.File.Path);
        return reader.Clock with { Ids = labels.Ids, Times = times };
    }

    private static NumericArray AsArray(VariableValues values, string place) =>
        new(place, values.Variable.Shape, values.Variable.FirstAxisFastest, values.Read);
}
