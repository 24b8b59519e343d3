namespace SpaceTimeDsl.Formats;

/// <summary>Finds the variables that hold coordinates, times and ids, by their CF attributes and by their names.</summary>
internal sealed class VariableFinder(VariableFile file, ReadContext context)
{
    private static readonly string[] East = ["degreeseast", "degreeeast", "degreee", "degreese"],
        North = ["degreesnorth", "degreenorth", "degreen", "degreesn"];

    private static readonly string[] Temperatures =
    [
        "k",
        "kelvin",
        "degk",
        "c",
        "degc",
        "celsius",
        "degreec",
        "degreesc",
        "degreecelsius",
        "degreescelsius",
    ];

    public string Listing =>
        (
            file.Variables.Count == 0
                ? "It has no arrays"
                : $"It has {string.Join(", ", file.Variables.Take(20).Select(each => $"{each.Quoted} ({(each.Shape.Length == 0 ? "1" : string.Join(" × ", each.Shape))})"))}{(file.Variables.Count > 20 ? ", …" : "")}"
        )
        + string.Concat(file.Unreadable.Take(3).Select(reason => $"; {reason}"))
        + ".";

    /// <summary>By its name, with or without its groups, or by its position from 1.</summary>
    public Variable Given(string name) =>
        file.Variables.FirstOrDefault(each => each.Name == name)
        ?? (TableColumns.PositionOf(name) is int position ? file.Variables.ElementAtOrDefault(position) : null)
        ?? (
            file
                .Variables.Where(each =>
                    Vocabulary.Key(each.ShortName) == Vocabulary.Key(name)
                    || Vocabulary.Key(each.Name) == Vocabulary.Key(name)
                )
                .ToArray()
                is [var only]
                ? only
                : null
        )
        ?? throw new InputException($"{file.Path}: no one variable is called {UserText.Quote(name)}. {Listing}");

    public static bool IsLongitude(Variable variable) =>
        Score(variable, Vocabulary.Longitudes, "longitude", East.Contains(Vocabulary.Key(variable.Units ?? ""))) > 0;

    public static bool IsLatitude(Variable variable) =>
        Score(variable, Vocabulary.Latitudes, "latitude", North.Contains(Vocabulary.Key(variable.Units ?? ""))) > 0;

    /// <summary>Null if the file has no variables with the usual names or attributes.</summary>
    public Variable[]? Coordinates()
    {
        if (context.Options.Coordinates is { } names)
        {
            return names.Count > 0
                ? [.. names.Select(Given)]
                : throw new InputException("--coordinates needs at least one name.");
        }

        // A place of deployment is a longitude too, but has fewer values than the positions.
        Variable? Find(Func<Variable, int> score) =>
            Best(
                file.Variables.Where(each => each.Type.Text is null && each.Shape.Length > 0),
                score,
                sizeFirst: true,
                "--coordinates"
            );
        if (
            Find(each =>
                Score(each, Vocabulary.Longitudes, "longitude", East.Contains(Vocabulary.Key(each.Units ?? "")))
            )
                is Variable lon
            && Find(each =>
                Score(each, Vocabulary.Latitudes, "latitude", North.Contains(Vocabulary.Key(each.Units ?? "")))
            )
                is Variable lat
        )
        {
            return [lon, lat];
        }

        Variable[] cartesian =
        [
            .. "xyz"
                .Select(axis =>
                    Find(each =>
                        Score(
                            each,
                            Vocabulary.Cartesian(axis),
                            $"projection_{axis}_coordinate",
                            Vocabulary.Key(each.Text("axis") ?? "") == $"{axis}"
                        )
                    )
                )
                .TakeWhile(found => found is not null)!,
        ];
        Variable[] numbered =
        [
            .. Enumerable
                .Range(1, file.Variables.Count)
                .Select(axis => Find(each => each.ShortName == Invariant($"x{axis}") ? 1 : 0))
                .TakeWhile(found => found is not null)!,
        ];
        return cartesian is [var x, var y, var z] && !z.Shape.SequenceEqual(x.Shape) ? [x, y]
            : cartesian.Length > 0 ? cartesian
            : numbered.Length > 0 ? numbered
            : null;
    }

    public Variable? Depth(Variable like) =>
        Best(
            file.Variables.Where(each => each.Shape.SequenceEqual(like.Shape) && each.Type.Text is null),
            each =>
                Score(each, Vocabulary.Depths, "depth", each.Text("axis") == "Z" || each.Text("positive") is not null),
            false,
            context.WantsDepth ? "--coordinates" : null
        );

    public Variable? Time(Func<Variable, bool> fits) =>
        context.Options.Time is string name
            ? Given(name)
            : Best(
                file.Variables.Where(each => fits(each) && !IsTemperature(each)),
                each =>
                    Score(each, Vocabulary.Times, "time", each.Text("axis") == "T") is > 0 and var score ? score + 1
                    : each.Units?.Contains(" since ", StringComparison.Ordinal) == true ? 1
                    : 0,
                false,
                "--time"
            );

    public Variable? Id(Func<Variable, bool> fits) =>
        context.Options.Id is string name
            ? Given(name)
            : Best(
                file.Variables.Where(each => fits(each) && each.Text("instance_dimension") is null),
                each =>
                    each.Text("cf_role") == "trajectory_id" ? 1000 : Score(each, Vocabulary.Ids, "platform_id", false),
                false,
                "--id"
            );

    /// <summary>T and TS name temperatures as often as times.</summary>
    private static bool IsTemperature(Variable variable) =>
        variable.Text("standard_name")?.Contains("temperature", StringComparison.Ordinal) == true
        || Temperatures.Contains(Vocabulary.Key(variable.Units ?? ""));

    /// <summary>A usual name counts most, the earlier the more; then the standard name; then any other mark.</summary>
    private static int Score(Variable variable, string[] names, string standardName, bool isMarked) =>
        (Array.IndexOf(names, Vocabulary.Key(variable.ShortName)) is >= 0 and var rank ? 400 - (4 * rank) : 0)
        + (variable.Text("standard_name")?.Trim() == standardName ? 2 : 0)
        + (isMarked ? 1 : 0);

    /// <summary>A tie is an error, unless no flag is given.</summary>
    private Variable? Best(IEnumerable<Variable> among, Func<Variable, int> score, bool sizeFirst, string? flag)
    {
        (Variable Variable, (long, long) Rank)[] ranked =
        [
            .. among
                .Where(each => score(each) > 0)
                .Select(each => (each, sizeFirst ? (each.Count, (long)score(each)) : (score(each), each.Count)))
                .OrderByDescending(each => each.Item2)
                .Take(2),
        ];
        return flag is not null && ranked is [var first, var second] && first.Rank == second.Rank
            ? throw new InputException(
                $"{file.Path}: {first.Variable.Quoted} and {second.Variable.Quoted} could play the same part. Choose with {flag}."
            )
            : ranked.FirstOrDefault().Variable;
    }
}
