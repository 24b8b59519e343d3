namespace SpaceTimeDsl.Formats;

/// <summary>Looks up a table's columns by name or position.</summary>
internal sealed class TableHeader(string[] names, string place)
{
    private const int MostNamesQuoted = 30;

    public string[] Names => names;

    /// <summary>The names as <see cref="Vocabulary.Key"/> simplifies them.</summary>
    public string[] Keys { get; } = Array.ConvertAll(names, Vocabulary.Key);

    public string Place => place;

    /// <summary>Some columns' names, as a list for a message.</summary>
    public static string Quoted(string[] names, int[] columns)
    {
        IEnumerable<string> shown = columns.Take(MostNamesQuoted).Select(column => UserText.Quote(names[column]));
        string list = string.Join(", ", shown);
        return columns.Length > MostNamesQuoted ? $"{list}, …" : list;
    }

    public string Quoted(int[] columns) => Quoted(names, columns);

    /// <summary>The column of the first of these keys that is there, or null.</summary>
    public int? Usual(string[] candidates)
    {
        string? key = Array.Find(candidates, Keys.Contains);
        if (key is null)
            return null;
        int first = Array.IndexOf(Keys, key);
        int last = Array.LastIndexOf(Keys, key);
        if (first == last)
            return first;
        throw new InputException(
            Invariant($"{place}: columns {first + 1} and {last + 1} are both called {UserText.Quote(names[first])}. ")
                + "Choose one by its position, with --id, --time or --coordinates."
        );
    }

    /// <summary>The column that the user means: by its exact name, its position, or a like name.</summary>
    public int Given(string column)
    {
        if (names.Count(column) == 1)
            return Array.IndexOf(names, column);
        if (TableColumns.PositionOf(column) is int position && position >= 0 && position < names.Length)
            return position;
        if (Usual([Vocabulary.Key(column)]) is int alike)
            return alike;
        throw new InputException(
            $"{place}: there is no column {UserText.Quote(column)}. "
                + Invariant($"Give one of {AllQuoted()}, or a position from 1 to {names.Length}.")
        );
    }

    public InputException Lacks(string what, string flag) =>
        new($"{place}: cannot tell which of {AllQuoted()} holds the {what}. Say so with {flag}.");

    private string AllQuoted() => Quoted([.. Enumerable.Range(0, names.Length)]);
}
