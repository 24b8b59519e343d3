using System.Globalization;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Writes a sparse matrix in Matrix Market's coordinate format, whose rows and columns count from 1.</summary>
internal static class MatrixMarketWriter
{
    private const long EntriesPerTask = 1 << 14;

    public static void Write(TextWriter writer, TransitionMatrix matrix, Execution execution)
    {
        void AppendRow(StringBuilder text, int row)
        {
            (int[] columns, double[] values) = matrix.Row(row);
            for (int i = 0; i < columns.Length; i++)
                text.Append(CultureInfo.InvariantCulture, $"{row + 1} {columns[i] + 1} {values[i]}\n");
        }

        long rowsToFillATask = matrix.Size * EntriesPerTask / Math.Max(1, matrix.Nonzeros);
        int rowsPerTask = (int)Math.Clamp(rowsToFillATask, 1, ParallelText.UsualItemsPerTask);
        writer.WriteLine("%%MatrixMarket matrix coordinate real general");
        writer.WriteLine(Invariant($"{matrix.Size} {matrix.Size} {matrix.Nonzeros}"));
        new ParallelText(writer, execution).Write(matrix.Size, rowsPerTask, AppendRow);
    }
}
