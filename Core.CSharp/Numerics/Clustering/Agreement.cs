namespace SpaceTimeDsl.Numerics;

/// <summary>Compares two clusterings, whatever their numbering.</summary>
public static class Agreement
{
    /// <summary>
    /// The share of trajectories that get the same set under the best one-to-one matching of sets. Trajectories with a
    /// negative label on either side are left out.
    /// </summary>
    public static double Between(IReadOnlyList<int> first, IReadOnlyList<int> second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        if (first.Count != second.Count)
        {
            throw new InputException(
                Invariant($"The clusterings have {first.Count} and {second.Count} labels. ")
                    + "Compare the same trajectories."
            );
        }

        (int First, int Second)[] pairs = [.. first.Zip(second).Where(pair => pair.First >= 0 && pair.Second >= 0)];
        if (pairs.Length == 0)
            throw new InputException("No trajectory is in a set in both clusterings, so they cannot be compared.");

        // How many trajectories each set of the first shares with each of the second.
        Dictionary<int, int> rows = Numbered(pairs.Select(pair => pair.First));
        Dictionary<int, int> columns = Numbered(pairs.Select(pair => pair.Second));
        int size = Math.Max(rows.Count, columns.Count);
        int[,] shared = new int[size, size];
        foreach ((int firstLabel, int secondLabel) in pairs)
            shared[rows[firstLabel], columns[secondLabel]]++;

        int[] rowOf = BestMatching.Of(shared);
        int agreeing = 0;
        for (int column = 0; column < size; column++)
            agreeing += shared[rowOf[column], column];
        return (double)agreeing / pairs.Length;
    }

    /// <summary>Numbers the distinct labels from 0.</summary>
    private static Dictionary<int, int> Numbered(IEnumerable<int> labels)
    {
        Dictionary<int, int> numbers = [];
        foreach (int label in labels)
            numbers.TryAdd(label, numbers.Count);
        return numbers;
    }
}
