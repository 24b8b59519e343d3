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
            var file = new VariableFile(paths[index], context);
            open.Add(file);
            return Files.Reading(file.Path, () =>
            {
                list(index, file);
                return file;
            });
        }

        try
        {
            VariableFile first = Open(0);
            if (paths.Length == 1)
                return ReadOne(VariableParts.Of(first) ?? throw NoPositions(first));
            if (!HoldsAllCoordinates(first))
                return ReadFilePerCoordinate([first, .. Enumerable.Range(1, paths.Length - 1).Select(Open)], context);

            // One at a time, as there may be more files than can be open at once.
            var collector = new VariableObservations(paths, context);
            for (int index = 0; index < paths.Length; index++)
            {
                using VariableFile file = index == 0 ? first : Open(index);
                collector.Append(JoinableParts(file));
                open.Remove(file);
            }

            return collector.Finish();
        }
        finally
        {
            open.ForEach(file => file.Dispose());
        }
    }

    private static VariableParts JoinableParts(VariableFile file)
    {
        if (VariableParts.Of(file) is { Names: not null } parts)
            return parts;
        throw new InputException(
            $"{file.Path} has no variable per coordinate, so it cannot be joined with other files. "
                + "Name them with --coordinates, or join the arrays into one."
        );
    }

    private static bool HoldsAllCoordinates(VariableFile file)
    {
        bool Has(string name) =>
            TableColumns.PositionOf(name) is not null
            || file.Variables.Any(each => each.Name == name || Vocabulary.Key(each.ShortName) == Vocabulary.Key(name));

        ReadOptions options = file.Context.Options;
        if (options.Variable is not null)
            return false;
        if (options.Coordinates is { } names)
            return names.All(Has);
        return new VariableFinder(file).Coordinates() is { Length: > 1 };
    }

    private static Dataset ReadFilePerCoordinate(VariableFile[] files, ReadContext context)
    {
        Variable?[] matrices = Array.ConvertAll(files, MatrixIn);
        files[0].Borrow(files.Skip(1));
        if (HoldsAllCoordinates(files[0]))
            return ReadOne(VariableParts.Of(files[0])!);

        int lacking = Array.IndexOf(matrices, null);
        if (lacking >= 0)
            throw NoPositions(files[lacking]);
        var arrays = new NumericArray[files.Length];
        for (int i = 0; i < files.Length; i++)
            arrays[i] = AsArray(new VariableValues(matrices[i]!, files[i].Path), files[i].Path);
        return ArrayLayout.Read(arrays, files[0].Format, context.WithOptions(context.Options with { Variable = null }));
    }

    /// <summary>The one that the user named, or else the file's only matrix of numbers.</summary>
    private static Variable? MatrixIn(VariableFile file)
    {
        if (file.Context.Options.Variable is string name)
            return new VariableFinder(file).Given(name);
        Variable[] matrices = [.. file.Variables.Where(each => each.Shape.Length > 1 && each.IsNumeric)];
        return matrices.Length == 1 ? matrices[0] : null;
    }

    private static InputException NoPositions(VariableFile file) =>
        new(
            $"{file.Path}: cannot tell which variables hold the positions. {file.Listing} "
                + "Name one per coordinate with --coordinates, or one array of them all with --variable."
        );

    /// <summary>Arrays on a common clock go straight into time slices; all else is lined up by time.</summary>
    private static Dataset ReadOne(VariableParts parts)
    {
        bool isOneArray = parts.Names is null;
        bool isOrthogonal = parts.First.Shape.Length > 1 && !parts.HasTimePerElement && !parts.HasIdPerElement;
        if (!isOneArray && !isOrthogonal)
            return ReadAsObservations(parts, axes: null);

        Axis[]? axes = AxisRoles.Of(parts);
        if (Labels(parts) is TrajectoryDescription labels)
            return ReadAsSlices(parts, axes, labels);
        if (!isOneArray)
            return ReadAsObservations(parts, axes);
        throw new InputException(
            $"{parts.File.Path}: some of the ids or times of {parts.First.Quoted} are missing or repeated "
                + $"({parts.Layout}). Correct them, or name others with --id and --time."
        );
    }

    private static Dataset ReadAsObservations(VariableParts parts, Axis[]? axes)
    {
        var collector = new VariableObservations([parts.File.Path], parts.File.Context);
        collector.Append(parts, axes);
        return collector.Finish();
    }

    private static Dataset ReadAsSlices(VariableParts parts, Axis[]? axes, TrajectoryDescription labels)
    {
        TrajectoryDescription Describe(int count, int timeCount)
        {
            bool timesFit = labels.Times is null || labels.Times.Count == timeCount;
            bool idsFit = labels.Ids is null || labels.Ids.Count == count;
            if (timesFit && idsFit)
                return labels;
            throw new InputException(
                Invariant($"{parts.File.Path}: read as {count} trajectories × {timeCount} times, ")
                    + $"the positions do not match their ids or times ({parts.Layout}). "
                    + "Give the order of the axes with --axes, or name others with --id and --time."
            );
        }

        ReadContext context = parts.File.Context;
        VariableValues[] coordinates = parts.CoordinateValues();
        NumericArray[] arrays = Array.ConvertAll(coordinates, each => AsArray(each, each.Place));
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
            arrays,
            parts.File.Format,
            context.WithOptions(settled),
            Describe,
            parts.Layout
        );
        foreach (VariableValues coordinate in coordinates)
            coordinate.WarnOfRange(context, context.Portion);
        return dataset;
    }

    /// <summary>The ids and times that lie beside the arrays. Null if some are missing or repeated.</summary>
    private static TrajectoryDescription? Labels(VariableParts parts)
    {
        string?[]? ids = parts.Id is null ? null : new VariableValues(parts.Id, parts.File.Path).ReadAllTexts();
        if (ids is not null && (ids.Contains(null) || ids.Distinct().Count() < ids.Length))
            return null;
        if (parts.Time is null)
            return new() { Ids = ids! };

        var reader = new VariableTimes(parts.Time, parts.File, isAlone: true);
        double[] times = reader.ReadAll();
        if (times.Contains(double.NaN) || times.Distinct().Count() < times.Length)
            return null;
        if (times.Length > 0)
            TimeUnits.RequirePlausible(times.Min(), times.Max(), reader.Clock, parts.File.Path);
        return reader.Clock with { Ids = ids!, Times = times };
    }

    private static NumericArray AsArray(VariableValues values, string place) =>
        new(place, values.Variable.Shape, values.Variable.FirstAxisFastest, values.Read);
}
