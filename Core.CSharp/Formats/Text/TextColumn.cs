namespace SpaceTimeDsl.Formats;

/// <summary>The distinct values of a column, numbered as they first appear. Ids and times repeat, so each is interpreted only once.</summary>
/// <param name="counted">What places are counted in: lines, or rows.</param>
internal sealed class TextColumn(string counted = "line")
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> numbers = new Dictionary<string, int>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<(string Path, int Line)> firstSeen = [];
    private int last;

    public List<string> Values { get; } = [];

    public int NumberOf(ReadOnlySpan<char> value, string path, int line)
    {
        // Sorted tables repeat a value, or move on to the one that followed it before.
        if (last < Values.Count && value.SequenceEqual(Values[last]))
            return last;
        if (++last < Values.Count && value.SequenceEqual(Values[last]))
            return last;
        if (numbers.TryGetValue(value, out last))
            return last;
        Values.Add(value.ToString());
        firstSeen.Add((path, line));
        return last = numbers.Dictionary[Values[^1]] = Values.Count - 1;
    }

    /// <summary>Where a value first appears.</summary>
    public string PlaceOf(int number) => Invariant($"{firstSeen[number].Path}, {counted} {firstSeen[number].Line}");
}
