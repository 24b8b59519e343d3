using System.Globalization;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Writes comma-separated tables. Numbers have the fewest digits that read back exactly.</summary>
internal static class CsvWriter
{
    /// <summary>Writes a header, and then a line for each row with the cells that append(line, row) gives.</summary>
    public static void Table(
        TextWriter writer,
        string header,
        int rows,
        Execution execution,
        Action<StringBuilder, int> append
    )
    {
        writer.WriteLine(header);
        new ParallelText(writer, execution).Write(rows, ParallelText.UsualItemsPerTask, (line, row) =>
        {
            append(line, row);
            line.Append('\n');
        });
    }

    /// <summary>A missing position has empty coordinates, so that no trajectory or time is lost.</summary>
    public static void LongTable(TextWriter writer, ISliceSource source, Execution execution)
    {
        string[] times = [.. source.Times.Select(time => TimeCell(source.Description.Epoch, time))];
        var block = new TrackBlock(source);
        var lines = new ParallelText(writer, execution);
        int tracksPerTask = Workers.Chunks(block.Capacity, ParallelText.TasksPerRound);

        void AppendTrack(StringBuilder text, int placeInBlock)
        {
            int trajectory = block.First + placeInBlock;
            string id = UserText.Cell(source.IdOf(trajectory));
            for (int time = 0; time < times.Length; time++)
            {
                text.Append(id).Append(',').Append(times[time]);
                AppendCoordinates(text, block.Position(trajectory, time));
                text.Append('\n');
            }
        }

        IEnumerable<string> coordinates = source.Description.Coordinates!.Select(UserText.Cell);
        writer.WriteLine(string.Join(',', ["id", "time", .. coordinates]));
        for (int first = 0; first < source.Count; first += block.Count)
        {
            block.Load(first);
            lines.Write(block.Count, tracksPerTask, AppendTrack);
        }
    }

    private static string TimeCell(DateTimeOffset? epoch, double time) =>
        epoch is null ? Invariant($"{time}") : IsoDate.Format(epoch.Value, time);

    private static void AppendCoordinates(StringBuilder text, ReadOnlySpan<double> position)
    {
        foreach (double coordinate in position)
        {
            text.Append(',');
            if (!double.IsNaN(coordinate))
                text.Append(CultureInfo.InvariantCulture, $"{coordinate}");
        }
    }
}
