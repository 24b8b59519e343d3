namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The one-to-one matching of rows to columns with the greatest total gain: the Hungarian method, by shortest
/// augmenting paths. The prices keep every reduced cost, −gain − row price − column price, from being negative, and
/// keep it zero on the matching.
/// </summary>
internal sealed class BestMatching
{
    private const int Unmatched = -1;

    private readonly int[,] gains;
    private readonly int size;
    private readonly long[] rowPrices;

    // These have one more column, a dummy from which each new row starts its path.
    private readonly long[] columnPrices;
    private readonly int[] rowOf;
    private readonly bool[] isReached;

    /// <summary>The least reduced cost at which the search can reach each column.</summary>
    private readonly long[] slacks;

    /// <summary>The column from whose row it does so.</summary>
    private readonly int[] previous;

    private BestMatching(int[,] gains)
    {
        this.gains = gains;
        size = gains.GetLength(0);
        rowPrices = new long[size];
        columnPrices = new long[size + 1];
        rowOf = new int[size + 1];
        isReached = new bool[size + 1];
        slacks = new long[size + 1];
        previous = new int[size + 1];
        Array.Fill(rowOf, Unmatched);
    }

    private int Dummy => size;

    /// <summary>Each column's row, for a square table of gains.</summary>
    public static int[] Of(int[,] gains)
    {
        var matching = new BestMatching(gains);
        for (int row = 0; row < matching.size; row++)
            matching.Add(row);
        return matching.rowOf[..matching.size];
    }

    /// <summary>Finds the cheapest path from a new row to a free column, and shifts the matches along it.</summary>
    private void Add(int row)
    {
        Array.Clear(isReached);
        Array.Fill(slacks, long.MaxValue);
        rowOf[Dummy] = row;
        int column = Dummy;
        while (rowOf[column] != Unmatched)
        {
            column = Reach(column);
            Reprice(slacks[column]);
        }

        while (column != Dummy)
        {
            rowOf[column] = rowOf[previous[column]];
            column = previous[column];
        }
    }

    /// <summary>Lets the search go on from a column's row, and returns the column that is cheapest next.</summary>
    private int Reach(int column)
    {
        isReached[column] = true;
        int row = rowOf[column];
        int cheapest = Unmatched;
        for (int other = 0; other < size; other++)
        {
            if (isReached[other])
                continue;
            long cost = -gains[row, other] - rowPrices[row] - columnPrices[other];
            if (cost < slacks[other])
            {
                slacks[other] = cost;
                previous[other] = column;
            }

            if (cheapest == Unmatched || slacks[other] < slacks[cheapest])
                cheapest = other;
        }

        return cheapest;
    }

    /// <summary>Makes every way out of the reached columns cheaper by a step, and those among them no dearer.</summary>
    private void Reprice(long step)
    {
        for (int column = 0; column <= size; column++)
        {
            if (isReached[column])
            {
                rowPrices[rowOf[column]] += step;
                columnPrices[column] -= step;
            }
            else
            {
                slacks[column] -= step;
            }
        }
    }
}
