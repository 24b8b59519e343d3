namespace SpaceTimeDsl.Formats;

/// <summary>Makes trajectories of bare arrays: one that holds every coordinate, or one per coordinate.</summary>
internal static class ArrayLayout
{
    /// <param name="arrays">The numbers.</param>
    /// <param name="format">The file format's name.</param>
    /// <param name="context">The options.</param>
    /// <param name="describe">Given the numbers of trajectories and of times, the ids and times that the file has beside the arrays.</param>
    /// <param name="variables">Which variables play which part, for the layout.</param>
    public static Dataset Read(
        NumericArray[] arrays,
        string format,
        ReadContext context,
        Func<int, int, TrajectoryDescription>? describe = null,
        string? variables = null
    )
    {
        NumericArray first = arrays[0];
        ReadContext.Refuse(context.Options.Variable, "--variable", first.Path, "a single array");
        ReadContext.Refuse(context.Options.Id, "--id", first.Path, "an array");
        ReadContext.Refuse(context.Options.Time, "--time", first.Path, "an array");
        if (Array.Find(arrays, array => !array.Shape.SequenceEqual(first.Shape)) is NumericArray other)
        {
            throw new InputException(
                $"{first.Path} is {first.ShapeText} but {other.Path} is {other.ShapeText}. The coordinates of one data set must have the same shape."
            );
        }

        Axis[] axes = context.Options.Axes is { } given ? Checked([.. given], arrays) : Guess(arrays, context);
        long Length(Axis role)
        {
            long length = 1;
            for (int axis = 0; axis < axes.Length; axis++)
                length *= axes[axis] == role ? first.Shape[axis] : 1;
            return length;
        }

        long dimensions = arrays.Length * Length(Axis.Coordinate);
        IReadOnlyList<string>? names = context.Options.Coordinates ?? NamesFromPaths(arrays);
        if (names is not null && names.Count != dimensions)
        {
            throw new InputException(
                Invariant(
                    $"{first.Path}: the data has {dimensions} coordinates, but --coordinates names {names.Count}. Give one name for each."
                )
            );
        }

        (Geometry geometry, int[]? order) = names is null
            ? (context.Geometry ?? Geometry.Euclidean, null)
            : Vocabulary.Interpret(names, context.Geometry);
        PositionStore store = ReadShare(
            arrays,
            axes,
            order,
            geometry,
            Naming(first.Path, () =>
                new PositionStore(
                    Length(Axis.Trajectory),
                    Length(Axis.Time),
                    dimensions,
                    context.Execution,
                    new SliceDeal(context.Execution.Team)
                )
            ),
            context
        );
        TrajectoryDescription description = (describe?.Invoke(store.Count, store.TimeCount) ?? new()) with
        {
            Geometry = geometry,
            Coordinates = names is null ? null : Array.ConvertAll(order!, axis => names[axis]),
        };
        string layout =
            string.Join(" × ", Array.ConvertAll(axes, Name))
            + (axes.Contains(Axis.Coordinate) ? "" : ", one array per coordinate")
            + (variables is null ? "" : $": {variables}");
        return new(
            Naming(first.Path, () => new Trajectories(store, description, context.Execution)),
            format,
            layout,
            context
        );
    }

    public static string Name(Axis axis) =>
        axis == Axis.Trajectory ? "trajectory"
        : axis == Axis.Time ? "time"
        : "coordinate";

    /// <summary>Ranks cut the arrays across trajectories or across time, whichever leaves each the longer runs of the file.</summary>
    private static PositionStore ReadShare(
        NumericArray[] arrays,
        Axis[] axes,
        int[]? order,
        Geometry geometry,
        PositionStore store,
        ReadContext context
    )
    {
        (int byRow, int byTime) = (Array.IndexOf(axes, Axis.Trajectory), Array.IndexOf(axes, Axis.Time));
        int cut = byTime >= 0 && (byTime < byRow) != arrays[0].FirstAxisFastest ? byTime : byRow;
        var share = RowShare.Even(store.Deal.Team, (int)arrays[0].Shape[cut]);
        int rowsPerIndex = store.Count / (int)arrays[0].Shape[byRow];
        Block block =
            cut == byTime
                ? new(0, store.Count, share.First, share.Count)
                : new(share.First * rowsPerIndex, share.Count * rowsPerIndex, 0, store.TimeCount);
        int[] places = order ?? [.. Enumerable.Range(0, store.Dimensions)];
        SliceDealing.Fill(store, block, context.Execution, part =>
        {
            // The order is at most a swap, so it is its own inverse.
            for (int array = 0; array < arrays.Length; array++)
            {
                arrays[array]
                    .Part(cut, share.First, share.Count)
                    .CopyTo(part, axes, arrays.Length > 1 ? [places[array]] : places, context.Execution);
            }

            for (int time = 0; context.AdjustsPositions && time < part.TimeCount; time++)
            {
                for (int row = 0; row < part.Count; row++)
                    context.Adjust(part[time].Slice(row * part.Dimensions, part.Dimensions), geometry);
            }
        });
        return store;
    }

    private static T Naming<T>(string path, Func<T> make)
    {
        try
        {
            return make();
        }
        catch (InputException error) when (error is not MemoryLimitException)
        {
            throw new InputException($"{path}: {error.Message}", error);
        }
    }

    private static Axis[] Checked(Axis[] axes, NumericArray[] arrays)
    {
        if (axes.Length != arrays[0].Shape.Length)
        {
            throw new InputException(
                Invariant(
                    $"{arrays[0].Path} is {arrays[0].ShapeText}, but --axes names {axes.Length} axes. Name each one."
                )
            );
        }

        if (
            !axes.Contains(Axis.Trajectory)
            || axes.Count(Axis.Time) > 1
            || axes.Count(Axis.Coordinate) > (arrays.Length > 1 ? 0 : 1)
        )
        {
            throw new InputException(
                "--axes needs a trajectory axis, and takes at most one of time and one of coordinate; with a file per coordinate there is no coordinate axis."
            );
        }

        return axes;
    }

    private static Axis[] Guess(NumericArray[] arrays, ReadContext context)
    {
        (string path, long[] shape) = (arrays[0].Path, arrays[0].Shape);
        static Axis[] Trajectory(int count) => [.. Enumerable.Repeat(Axis.Trajectory, count)];
        if (arrays.Length > 1 && shape.Length == 2)
            return [Axis.Trajectory, Axis.Time];
        if (arrays.Length > 1)
        {
            throw new InputException(
                $"{path} is {arrays[0].ShapeText}, but with a file per coordinate each should be trajectory × time. Say what its axes are with --axes."
            );
        }

        if (shape.Length < 3)
        {
            throw new InputException(
                $"{path} is {arrays[0].ShapeText}, with no names to say what it holds. If it is one coordinate, give the files of the others too, or --axes trajectory time if there are none; "
                    + "for a point cloud give --axes trajectory coordinate; for a table give its columns, as in --id 1 --time 2 --coordinates 3 4."
            );
        }

        if (shape[^1] > 3 && shape[0] <= 3)
            return [Axis.Coordinate, .. Trajectory(shape.Length - 2), Axis.Time];
        if (shape[^1] > 3)
        {
            context.Warnings.Add(
                Invariant(
                    $"{path} is {arrays[0].ShapeText}, and was read as positions in {shape[^1]} dimensions. If its last axis is not the coordinate, give the order with --axes."
                )
            );
        }

        return [.. Trajectory(shape.Length - 2), Axis.Time, Axis.Coordinate];
    }

    /// <summary>Files called like run_lon.csv and run_lat.csv mean the sphere.</summary>
    private static string[]? NamesFromPaths(NumericArray[] arrays)
    {
        if (arrays.Length != 2)
            return null;
        string[] names = Array.ConvertAll(arrays, array =>
        {
            string[] words = Path.GetFileName(array.Path).Split(['_', '-', '.', ' ']);
            return words.Any(Vocabulary.IsLatitude) ? "lat"
                : words.Any(Vocabulary.IsLongitude) ? "lon"
                : "";
        });
        return names is ["lon", "lat"] or ["lat", "lon"] ? names : null;
    }
}
