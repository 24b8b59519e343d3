using System.Globalization;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Writes comma-separated tables. Numbers have the fewest digits that read back exactly.</summary>
internal static class CsvWriter
{
    private const int MostTasks = 16;

    /// <summary>Writes what append(text, item) gives for each item, formatting in parallel.</summary>
    public static void Rows(
        TextWriter writer,
        string header,
        int count,
        Execution execution,
        Action<StringBuilder, int> append,
        int itemsPerTask = 512
    )
    {
        writer.WriteLine(header);
        StringBuilder[] parts = [.. Enumerable.Range(0, MostTasks).Select(_ => new StringBuilder())];
        for (long first = 0; first < count; first += MostTasks * itemsPerTask)
        {
            new Workers(execution).ForRanges(
                (int)Math.Min(MostTasks * itemsPerTask, count - first),
                itemsPerTask,
                (start, end) =>
                {
                    for (int item = start; item < end; item++)
                        append(parts[start / itemsPerTask], (int)first + item);
                }
            );
            foreach (StringBuilder part in parts)
            {
                writer.Write(part);
                part.Clear();
            }
        }
    }

    /// <summary>A long table. A missing position has empty coordinates, so that no trajectory or time is lost.</summary>
    public static void LongTable(TextWriter writer, Trajectories trajectories, Execution execution)
    {
        string[] times =
        [
            .. trajectories.Times.Select(time =>
                trajectories.Epoch is DateTimeOffset epoch ? IsoDate.Format(epoch, time) : Invariant($"{time}")
            ),
        ];
        Rows(
            writer,
            string.Join(',', ["id", "time", .. trajectories.Coordinates.Select(UserText.Cell)]),
            trajectories.Count,
            execution,
            (text, row) =>
            {
                string id = UserText.Cell(trajectories.IdOf(row));
                for (int time = 0; time < times.Length; time++)
                {
                    text.Append(id).Append(',').Append(times[time]);
                    foreach (
                        double coordinate in trajectories
                            .Slice(time)
                            .Slice(row * trajectories.Dimensions, trajectories.Dimensions)
                    )
                    {
                        _ = double.IsNaN(coordinate)
                            ? text.Append(',')
                            : text.Append(CultureInfo.InvariantCulture, $",{coordinate}");
                    }

                    text.Append('\n');
                }
            }
        );
    }
}
