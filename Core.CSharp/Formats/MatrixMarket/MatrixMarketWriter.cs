using System.Globalization;

namespace SpaceTimeDsl.Formats;

/// <summary>Writes a sparse matrix in Matrix Market's coordinate format, whose rows and columns count from 1.</summary>
internal static class MatrixMarketWriter
{
    public static void Write(TextWriter writer, TransitionMatrix matrix, Execution execution)
    {
        writer.WriteLine("%%MatrixMarket matrix coordinate real general");
        CsvWriter.Rows(
            writer,
            Invariant($"{matrix.Size} {matrix.Size} {matrix.Nonzeros}"),
            matrix.Size,
            execution,
            (text, row) =>
            {
                (int[] columns, double[] values) = matrix.Row(row);
                for (int i = 0; i < columns.Length; i++)
                    text.Append(CultureInfo.InvariantCulture, $"{row + 1} {columns[i] + 1} {values[i]}\n");
            },
            itemsPerTask: (int)Math.Clamp((long)matrix.Size * (1 << 14) / Math.Max(1, matrix.Nonzeros), 1, 512)
        );
    }
}
