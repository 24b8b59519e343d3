namespace SpaceTimeDsl.Numerics;

/// <summary>Takes in a stochastic or substochastic matrix that is given as an array of entries per row.</summary>
internal static unsafe class PlainRows
{
    /// <summary>How far rounding may take the sum of a stochastic row from 1.</summary>
    public const double RowSumRounding = 1e-13;

    /// <summary>
    /// A checked copy, with each row's diagonal first. The entries may come in any order, and those of one column
    /// add up.
    /// </summary>
    public static SparseRows Copy(Entry[][] rows, NativeArena arena)
    {
        var matrix = new SparseRows(rows.Length, CountNonzeros(rows), writers: 1, arena);
        using var scratch = new NativeArena(arena.Budget);
        var accumulator = new RowAccumulator(matrix, scratch);
        for (int block = 0; block < matrix.BlockCount; block++)
        {
            (int start, int end) = matrix.RowsOf(block);
            for (int row = start; row < end; row++)
            {
                RequireSubstochastic(rows, row);
                accumulator.Start(row, diagonal: 0, more: rows[row].Length);
                fixed (Entry* entries = rows[row])
                    accumulator.Add(entries, rows[row].Length, scale: 1, upcoming: entries);
                accumulator.FinishRow(row);
            }

            accumulator.FinishBlock(block);
        }

        return matrix;
    }

    /// <summary>At most this many, the diagonal included.</summary>
    public static long CountNonzeros(Entry[][] rows) => rows.Sum(row => 1L + row.Length);

    private static void RequireSubstochastic(Entry[][] rows, int row)
    {
        double sum = 0;
        foreach (Entry entry in rows[row])
        {
            if (entry.Column < 0 || entry.Column >= rows.Length)
                throw new ArgumentException(Invariant($"Row {row} has a column {entry.Column} of {rows.Length}."));
            if (!(entry.Value >= 0))
                throw new ArgumentException(Invariant($"Row {row} has {entry.Value}, which is no probability."));
            sum += entry.Value;
        }

        if (sum > 1 + RowSumRounding)
            throw new ArgumentException(Invariant($"Row {row} sums to {sum}; it must be at most 1."));
    }
}
