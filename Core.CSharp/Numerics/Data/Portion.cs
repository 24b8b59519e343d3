namespace SpaceTimeDsl.Numerics;

/// <summary>Some consecutive rows out of a total.</summary>
internal readonly record struct RowRange(int First, int Count, int Total)
{
    public bool Contains(int row) => row >= First && row < First + Count;
}

/// <summary>
/// The part of the input that this process reads or makes. The ranks of a team take consecutive portions, and ask for
/// totals together; a single process has the whole.
/// </summary>
internal sealed class Portion(Team team)
{
    public static Portion Whole { get; } = new(Team.Alone);

    public bool IsWhole => team.IsAlone;

    /// <summary>Who holds the slices that are made of the portions.</summary>
    public SliceDeal Deal { get; } = new(team);

    public static Portion Of(Execution execution) => new(execution.Team);

    public static Portion Of(ISliceSource source) => new(source.Team);

    /// <summary>This process's rows, if all take equally many and start at multiples of a grain.</summary>
    public RowRange EvenRows(int total, int grain = 1) => OwnRange(RowShare.Even(team, total, grain));

    /// <summary>Where this process's rows lie among those of all portions, given how many it has.</summary>
    public RowRange PlaceRows(int count) => OwnRange(RowShare.Of(team, count));

    /// <summary>This process's elements of an array, if all take equally many.</summary>
    public (long Start, long End) EvenElements(long total)
    {
        long StartOf(int rank) => (long)((Int128)total * rank / team.Size);
        return (StartOf(team.Rank), StartOf(team.Rank + 1));
    }

    /// <summary>The sum of a count over all portions.</summary>
    public long Total(long count) => (long)team.Sum(count);

    /// <summary>The items of all portions, in order.</summary>
    public T[] Combined<T>(T[] items)
        where T : unmanaged => team.Joined(items);

    private static RowRange OwnRange(RowShare share) => new(share.First, share.Count, share.Total);
}
