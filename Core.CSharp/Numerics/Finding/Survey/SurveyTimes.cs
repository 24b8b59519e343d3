namespace SpaceTimeDsl.Numerics;

/// <summary>Chooses the slices that the search looks at. More would cost time and show the same sets.</summary>
internal static class SurveyTimes
{
    public const int Most = 32;

    /// <summary>The fractional part of the golden ratio, whose multiples never fall into a period.</summary>
    private const double Golden = 0.6180339887498949;

    /// <summary>
    /// Of the slices with enough positions: the first, the last, and one from each equal stretch between. Its place in
    /// the stretch varies, since at even steps an eddy that turns once per step would seem to stand still.
    /// </summary>
    public static int[] Of(ISliceSource source, int fewestPositions, Workers workers)
    {
        bool[] isFullEnough = new bool[source.TimeCount];
        workers.For(source.TimeCount, (_, time) => isFullEnough[time] = Has(source, time, fewestPositions));
        int[] usable = [.. Enumerable.Range(0, source.TimeCount).Where(time => isFullEnough[time])];
        if (usable.Length <= Most)
            return usable;

        List<int> chosen = [usable[0]];
        int[] between = usable[1..^1];
        const int Stretches = Most - 2;
        for (long stretch = 0; stretch < Stretches; stretch++)
        {
            long start = stretch * between.Length / Stretches;
            long end = (stretch + 1) * between.Length / Stretches;
            double place = (stretch + 1) * Golden % 1;
            chosen.Add(between[start + (long)(place * (end - start))]);
        }

        return [.. chosen, usable[^1]];
    }

    private static bool Has(ISliceSource source, int time, int positions)
    {
        if (source.PositionCount == (long)source.Count * source.TimeCount)
            return source.Count >= positions;
        using TimeSlice slice = source.Read(time);
        ReadOnlySpan<double> values = slice.Positions;
        int present = 0;
        for (int first = 0; first < values.Length && present < positions; first += source.Dimensions)
            present += double.IsNaN(values[first]) ? 0 : 1;
        return present >= positions;
    }
}
