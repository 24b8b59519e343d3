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
                Invariant(
                    $"The clusterings have {first.Count} and {second.Count} labels. Compare the same trajectories."
                )
            );
        }

        (int First, int Second)[] pairs = [.. first.Zip(second).Where(pair => pair.First >= 0 && pair.Second >= 0)];
        if (pairs.Length == 0)
            throw new InputException("No trajectory is in a set in both clusterings, so they cannot be compared.");

        static Dictionary<int, int> Numbered(IEnumerable<int> labels) =>
            labels.Distinct().Index().ToDictionary(label => label.Item, label => label.Index);
        (Dictionary<int, int> rows, Dictionary<int, int> columns) = (
            Numbered(pairs.Select(pair => pair.First)),
            Numbered(pairs.Select(pair => pair.Second))
        );
        int size = Math.Max(rows.Count, columns.Count);
        int[,] shared = new int[size, size];
        foreach ((int row, int column) in pairs)
            shared[rows[row], columns[column]]++;
        return (double)BestMatching(shared, size).Index().Sum(match => shared[match.Item, match.Index]) / pairs.Length;
    }

    /// <summary>The Hungarian method, by shortest augmenting paths. Returns each column's row.</summary>
    private static int[] BestMatching(int[,] gains, int size)
    {
        // Column `size` is a dummy from which each new row starts its path.
        int[] rowOf = new int[size + 1],
            previous = new int[size + 1];
        long[] rowPrice = new long[size],
            columnPrice = new long[size + 1],
            slack = new long[size + 1];
        Array.Fill(rowOf, -1);
        for (int row = 0; row < size; row++)
        {
            bool[] reached = new bool[size + 1];
            Array.Fill(slack, long.MaxValue);
            int column = size;
            for (rowOf[size] = row; rowOf[column] >= 0; )
            {
                reached[column] = true;
                int from = rowOf[column],
                    nearest = -1;
                for (int other = 0; other < size; other++)
                {
                    long cost = -gains[from, other] - rowPrice[from] - columnPrice[other];
                    if (!reached[other] && cost < slack[other])
                        (slack[other], previous[other]) = (cost, column);
                    nearest = !reached[other] && (nearest < 0 || slack[other] < slack[nearest]) ? other : nearest;
                }

                long step = slack[column = nearest];
                for (int other = 0; other <= size; other++)
                {
                    if (reached[other])
                    {
                        (rowPrice[rowOf[other]], columnPrice[other]) = (
                            rowPrice[rowOf[other]] + step,
                            columnPrice[other] - step
                        );
                    }
                    else
                    {
                        slack[other] -= step;
                    }
                }
            }

            for (; column != size; column = previous[column])
                rowOf[column] = rowOf[previous[column]];
        }

        return rowOf[..size];
    }
}
