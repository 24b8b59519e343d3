namespace SpaceTimeDsl.Numerics;

/// <summary>How many others a typical position shares its time with. No ε can give it more neighbours.</summary>
internal static class Company
{
    /// <summary>The median over the positions that have any company, up to some most.</summary>
    public static int Typical(ISliceSource source, int most, Workers workers)
    {
        // Slices of under half the mean size hold under half the positions.
        if (source.PositionCount / source.TimeCount > 2L * (most + 1))
            return most;

        int[] everyTime = [.. Enumerable.Range(0, source.TimeCount)];
        int[][] counts = source.FromSlices<int>(everyTime, workers, (_, time) => [CountPresent(source, time)]);
        int[] sizes = [.. counts.Select(count => count[0]).Where(size => size > 1).Order()];
        long half = sizes.Sum(size => (long)size) / 2;
        long passed = 0;
        foreach (int size in sizes)
        {
            passed += size;
            if (passed > half)
                return Math.Min(most, size - 1);
        }

        return 0;
    }

    private static int CountPresent(ISliceSource source, int time)
    {
        using TimeSlice slice = source.Read(time);
        ReadOnlySpan<double> positions = slice.Positions;
        int dimensions = source.Dimensions;
        int count = 0;
        for (int first = 0; first < positions.Length; first += dimensions)
        {
            if (!double.IsNaN(positions[first]))
                count++;
        }

        return count;
    }
}
