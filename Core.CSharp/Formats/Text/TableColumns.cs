using System.Globalization;

namespace SpaceTimeDsl.Formats;

/// <summary>Which columns of a long table hold the id, the time and the coordinates.</summary>
/// <param name="Names">Every column's name.</param>
/// <param name="Id">The column of ids.</param>
/// <param name="Time">The column of times; or of dates, and then of times of day.</param>
/// <param name="Coordinates">The coordinate columns, in the order in which they are stored.</param>
/// <param name="Geometry">The distance.</param>
internal sealed record TableColumns(string[] Names, int Id, int[] Time, int[] Coordinates, Geometry Geometry)
{
    public string[] CoordinateNames => Array.ConvertAll(Coordinates, column => Names[column]);

    /// <summary>Movebank's column that is false for a position marked as an outlier, or −1.</summary>
    public int Visible { get; } =
        Names.Any(name => Vocabulary.Key(name) == "locationlong")
            ? Array.FindIndex(Names, name => Vocabulary.Key(name) == "visible")
            : -1;

    /// <summary>Whether this is TrackMate's table of spots, where one that is in no track has no id.</summary>
    public bool ListsLoneSpots { get; } =
        Vocabulary.Key(Names[Id]) == "trackid" && Names.Any(name => Vocabulary.Key(name) == "positiont");

    public string Layout => $"long table: id {Quoted([Id])}, time {Quoted(Time)}, coordinates {Quoted(Coordinates)}";

    /// <summary>How much a row looks like a header: the number of parts that its fields name.</summary>
    public static int PartsNamed(string[] fields, ReadOptions options)
    {
        string[] keys = Array.ConvertAll(fields, Vocabulary.Key);
        bool Names(string[] usual, params IEnumerable<string?> given) =>
            keys.Intersect([
                    .. usual,
                    .. given.OfType<string>().Where(name => PositionOf(name) is null).Select(Vocabulary.Key),
                ])
                .Any();
        return (Names(Vocabulary.Ids, options.Id) ? 1 : 0)
            + (Names(Vocabulary.Times, options.Time) ? 1 : 0)
            + (
                Names(
                    [.. Vocabulary.Longitudes, .. Vocabulary.Latitudes, .. Vocabulary.Cartesian('x'), "x1"],
                    options.Coordinates ?? []
                )
                    ? 1
                    : 0
            );
    }

    /// <summary>The column that a position from 1 stands for, or null for a name.</summary>
    public static int? PositionOf(string? column) =>
        int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out int position) ? position - 1 : null;

    public static TableColumns Choose(string[] names, string place, ReadContext context)
    {
        var finder = new Finder(names, place);
        ReadOptions options = context.Options;
        int id = options.Id is null
            ? finder.Usual(Vocabulary.Ids) ?? throw finder.Lacks("trajectory ids", "--id")
            : finder.Given(options.Id);
        int[] time =
            options.Time is not null ? [finder.Given(options.Time)]
            : finder.Usual(["date"]) is int date && finder.Usual(["time"]) is int clock ? [date, clock]
            : [finder.Usual(Vocabulary.Times) ?? throw finder.Lacks("times", "--time")];
        int[] others =
        [
            .. Enumerable
                .Range(0, names.Length)
                .Where(column =>
                    column != id
                    && !time.Contains(column)
                    && Vocabulary.Key(names[column]) is not ("" or "index" or "unnamed0" or "indexlevel0")
                ),
        ];
        int[]? named = options.Coordinates is null
            ? finder.UsualCoordinates()
            : [.. options.Coordinates.Select(finder.Given)];
        if (context.WantsDepth && named is [var lon, var lat] && finder.Usual(Vocabulary.Depths) is int vertical)
            named = [lon, lat, vertical];
        int[] coordinates = named ?? others;
        if (
            coordinates.Length == 0
            || (
                named is null
                && (
                    others.Length > 3
                    || others.Any(column =>
                        Vocabulary.IsLongitude(names[column]) || Vocabulary.IsLatitude(names[column])
                    )
                )
            )
        )
        {
            throw finder.Lacks("coordinates (lon and lat, or x, y and z)", "--coordinates");
        }

        int[] used = [id, .. time, .. coordinates];
        if (used.Distinct().Count() < used.Length)
        {
            throw new InputException(
                $"{place}: one column is given two parts. The id, the time and each coordinate need a column of their own."
            );
        }

        (Geometry geometry, int[] order) = Vocabulary.Interpret(
            Array.ConvertAll(coordinates, column => names[column]),
            context.Geometry
        );
        if (
            geometry.IsSphere
            && !context.WantsDepth
            && names.FirstOrDefault(name => Vocabulary.Depths.Contains(Vocabulary.Key(name))) is string depth
        )
        {
            context.NoteDepthLeftOut(depth);
        }

        // The user's order is the remedy for swapped headers, so it wins over the names.
        bool keepOrder = options.Coordinates is not null && options.Geometry is { IsSphere: true };
        var columns = new TableColumns(
            names,
            id,
            time,
            keepOrder ? coordinates : Array.ConvertAll(order, axis => coordinates[axis]),
            geometry
        );
        if (named is null)
        {
            context.Warnings.Add(
                $"{place}: no column has a usual coordinate name, so {columns.Quoted(coordinates)} were taken as Euclidean coordinates. Choose others with --coordinates."
            );
        }

        if (others.Except(coordinates).ToArray() is [_, ..] unused)
            context.Notes.Add($"{place}: columns not used: {columns.Quoted(unused)}.");
        return columns;
    }

    private static string Quoted(IEnumerable<string> names) =>
        string.Join(", ", names.Take(30).Select(name => UserText.Quote(name))) + (names.Skip(30).Any() ? ", …" : "");

    private string Quoted(int[] columns) => Quoted(columns.Select(column => Names[column]));

    private sealed class Finder(string[] names, string place)
    {
        private readonly string[] keys = Array.ConvertAll(names, Vocabulary.Key);

        public int? Usual(string[] candidates)
        {
            if (Array.Find(candidates, keys.Contains) is not string key)
                return null;
            (int first, int last) = (Array.IndexOf(keys, key), Array.LastIndexOf(keys, key));
            return first == last
                ? first
                : throw new InputException(
                    Invariant(
                        $"{place}: columns {first + 1} and {last + 1} are both called {UserText.Quote(names[first])}. Choose one by its position, with --id, --time or --coordinates."
                    )
                );
        }

        public int Given(string column) =>
            names.Count(column) == 1 ? Array.IndexOf(names, column)
            : PositionOf(column) is int position && position >= 0 && position < names.Length ? position
            : Usual([Vocabulary.Key(column)])
                ?? throw new InputException(
                    Invariant(
                        $"{place}: there is no column {UserText.Quote(column)}. Give one of {Quoted(names)}, or a position from 1 to {names.Length}."
                    )
                );

        public int[]? UsualCoordinates()
        {
            if (Usual(Vocabulary.Longitudes) is int lon && Usual(Vocabulary.Latitudes) is int lat)
                return [lon, lat];
            int[] cartesian = [.. "xyz".Select(axis => Usual(Vocabulary.Cartesian(axis))).OfType<int>()];
            int[] numbered =
            [
                .. Enumerable
                    .Range(keys.Contains("x0") ? 0 : 1, names.Length)
                    .Select(axis => Usual([Invariant($"x{axis}")]))
                    .TakeWhile(column => column is not null)
                    .OfType<int>(),
            ];
            return cartesian.Length > 0 ? cartesian
                : numbered.Length > 0 ? numbered
                : null;
        }

        public InputException Lacks(string what, string flag) =>
            new($"{place}: cannot tell which of {Quoted(names)} holds the {what}. Say so with {flag}.");
    }
}
