using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// The distinct values of a column, numbered as they first appear. Ids and times repeat, so each is interpreted only
/// once.
/// </summary>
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
        if (HasNumber(value, last))
            return last;
        last++;
        if (HasNumber(value, last))
            return last;

        if (!numbers.TryGetValue(value, out last))
            last = Add(value.ToString(), path, line);
        return last;
    }

    /// <summary>Where a value first appears.</summary>
    public string PlaceOf(int number) => Invariant($"{firstSeen[number].Path}, {counted} {firstSeen[number].Line}");

    [MethodImpl(Simd.Inline)]
    private bool HasNumber(ReadOnlySpan<char> value, int number) =>
        number < Values.Count && value.SequenceEqual(Values[number]);

    private int Add(string value, string path, int line)
    {
        int number = Values.Count;
        Values.Add(value);
        firstSeen.Add((path, line));
        numbers.Dictionary[value] = number;
        return number;
    }
}
