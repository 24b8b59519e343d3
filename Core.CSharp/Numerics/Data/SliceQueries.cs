namespace SpaceTimeDsl.Numerics;

/// <summary>Asks something small of slices, wherever they are held.</summary>
internal static class SliceQueries
{
    /// <summary>For each time, the answer to ask(index, time), worked out by the slice's holder. Every rank gets all the answers.</summary>
    public static T[][] FromSlices<T>(this ISliceSource source, int[] times, Workers workers, Func<int, int, T[]> ask)
        where T : unmanaged
    {
        Team team = source.Team;
        T[][] answers = new T[times.Length][];
        int[] own = [.. Enumerable.Range(0, times.Length).Where(index => team.HolderOf(times[index]) == team.Rank)];
        workers.For(own.Length, (_, turn) => answers[own[turn]] = ask(own[turn], times[own[turn]]));
        if (team.IsAlone)
            return answers;

        double[] lengths = Array.ConvertAll(answers, answer => (double)(answer?.Length ?? 0));
        team.Sum(lengths);
        int[] others = [.. Enumerable.Range(0, times.Length).Except(own)];
        team.Transfer(
            Cargo.Other,
            Enumerable
                .Range(0, team.Size)
                .Where(peer => peer != team.Rank)
                .SelectMany(peer => own.Select(index => (peer, answers[index].AsMemory()))),
            others.Select(index =>
                (team.HolderOf(times[index]), (answers[index] = new T[(int)lengths[index]]).AsMemory())
            )
        );
        return answers;
    }
}
