namespace SpaceTimeDsl.Numerics;

/// <summary>Asks something small of slices, wherever they are held.</summary>
internal static class SliceQueries
{
    /// <summary>For each of the times, the answer to ask(index, time), worked out where that slice is held.</summary>
    public static T[][] FromSlices<T>(this ISliceSource source, int[] times, Workers workers, Func<int, int, T[]> ask)
        where T : unmanaged
    {
        SliceDeal deal = source.Deal;
        T[][] answers = new T[times.Length][];
        int[] held = [.. Enumerable.Range(0, times.Length).Where(index => deal.Holds(times[index]))];
        workers.For(held.Length, (_, turn) =>
        {
            int index = held[turn];
            answers[index] = ask(index, times[index]);
        });
        deal.Complete(answers, times);
        return answers;
    }
}
