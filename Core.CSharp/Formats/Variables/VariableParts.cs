namespace SpaceTimeDsl.Formats;

/// <summary>Which variables of a file hold the coordinates, the times and the ids, and along which axes.</summary>
internal sealed class VariableParts
{
    private VariableParts(VariableFile file, Variable[] coordinates) =>
        (File, Coordinates, Finder) = (file, coordinates, new(file, file.Context));

    public VariableFile File { get; }

    public VariableFinder Finder { get; }

    /// <summary>In the order in which they are stored; or one array that holds them all.</summary>
    public Variable[] Coordinates { get; }

    /// <summary>Null for one array that holds all coordinates.</summary>
    public string[]? Names { get; private init; }

    public Geometry? Geometry { get; private init; }

    public Variable? Time { get; private set; }

    public Variable? Id { get; private set; }

    public Variable First => Coordinates[0];

    public string Layout =>
        $"id {Id?.Quoted ?? "by number"}, time {Time?.Quoted ?? "by number"}, coordinates {string.Join(", ", Coordinates.Select(each => each.Quoted))}";

    public static VariableParts OfArray(VariableFile file, Variable array) =>
        new VariableParts(file, [array]).WithTimeAndId();

    public static VariableParts OfCoordinates(VariableFile file, Variable[] found)
    {
        ReadContext context = file.Context;
        if (
            Array.Find(found, each =>
                !each.Shape.SequenceEqual(found[0].Shape)
                || !(each.Dimensions ?? []).SequenceEqual(found[0].Dimensions ?? [])
                || each.FirstAxisFastest != found[0].FirstAxisFastest
            )
            is Variable other
        )
        {
            throw new InputException(
                $"{file.Path}: {found[0].Quoted} and {other.Quoted} do not run over the same axes, as those of a gridded field do not. Name the positions of trajectories with --coordinates, or one array of them with --variable."
            );
        }

        if (found.Distinct().Count() < found.Length)
        {
            throw new InputException(
                $"{file.Path}: one variable is given for two coordinates. Name each with --coordinates."
            );
        }

        // Parcels calls its axes lon and lat even on a flat mesh.
        bool isFlat =
            context.Geometry is not { IsSphere: true } && file.Attributes.GetValueOrDefault("parcels_mesh") is "flat";
        string NameOf(Variable variable) =>
            VariableFinder.IsLongitude(variable)
                ? isFlat
                    ? "x"
                    : "lon"
                : VariableFinder.IsLatitude(variable)
                    ? isFlat
                        ? "y"
                        : "lat"
                    : variable.ShortName;
        if (
            found is [var x, _]
            && (context.WantsDepth || VariableFinder.IsLongitude(x) || VariableFinder.IsLatitude(x))
            && new VariableFinder(file, context).Depth(x) is Variable depth
            && !found.Contains(depth)
        )
        {
            if (context.WantsDepth)
                found = [.. found, depth];
            else if (isFlat || context.Geometry is { IsSphere: false })
                context.NoteOnce($"{depth.Quoted} is left out. To take it in, name all three with --coordinates.");
            else
                context.NoteDepthLeftOut(depth.Name);
        }

        if (isFlat)
        {
            context.NoteOnce(
                "Parcels marks the mesh as flat, so lon and lat are read as x and y. To read them as degrees, give --geometry sphere."
            );
        }

        string[] names = Array.ConvertAll(found, NameOf);
        (Geometry geometry, int[] order) = Vocabulary.Interpret(names, context.Geometry);
        if (
            geometry.IsSphere
            && Array.Find(found[..2], each =>
                Vocabulary.Key(each.Units ?? "")
                    is "rad"
                        or "radian"
                        or "radians"
                        or "m"
                        or "km"
                        or "meters"
                        or "metres"
            )
                is Variable odd
            && context.Geometry is null
        )
        {
            throw new InputException(
                $"{file.Path}: {odd.Quoted} is in {UserText.Quote(odd.Units)}, not in degrees. Convert it, or give --geometry euclidean."
            );
        }

        if (context.Options is { Coordinates: not null, Geometry.IsSphere: true } && order[0] != 0)
            (order, names) = ([.. order.Order()], ["lon", "lat", .. names[2..]]);
        return new VariableParts(file, Array.ConvertAll(order, axis => found[axis]))
        {
            Names = Array.ConvertAll(order, axis => names[axis]),
            Geometry = geometry,
        }.WithTimeAndId();
    }

    public bool IsPerElement(Variable variable) =>
        variable.Shape.SequenceEqual(First.Shape)
        && (
            variable.Dimensions is null
            || First.Dimensions is null
            || variable.Dimensions.SequenceEqual(First.Dimensions)
        );

    /// <summary>The axes of the coordinates that a vector could run along: by name, or failing that by length.</summary>
    public int[] AxesOf(Variable? vector) =>
        vector is not { Shape.Length: 1 }
            ? []
            :
            [
                .. Enumerable
                    .Range(0, First.Shape.Length)
                    .Where(axis =>
                        First.Shape[axis] == vector.Shape[0]
                        && (
                            vector.Dimensions is null
                            || First.Dimensions is null
                            || vector.Dimensions[0] == First.Dimensions[axis]
                        )
                    ),
            ];

    private VariableParts WithTimeAndId()
    {
        bool Fits(Variable variable) =>
            !Coordinates.Contains(variable)
            && ((Names is not null && IsPerElement(variable)) || AxesOf(variable).Length > 0);
        Time = Finder.Time(Fits);

        // In a ragged file the ids run along an axis of their own.
        Id = Finder.Id(variable =>
            variable != Time
            && (Fits(variable) || variable.Count == 1 || (First.Shape.Length == 1 && variable.Shape.Length == 1))
            && (First.Shape.Length == 1 || variable.Count > 1 || First.Shape.Contains(1))
        );
        foreach (string reason in File.Unreadable.Take(5))
            File.Context.NoteOnce($"Not read: {reason}.");
        if (Time is not null && !Fits(Time))
        {
            throw new InputException(
                $"{File.Path}: the times {Time.Quoted} do not run along the axes of {First.Quoted}. Name another variable with --time. {Finder.Listing}"
            );
        }

        return this;
    }
}
