using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Formats the items of a text file on several threads, and writes them in order.</summary>
internal sealed class ParallelText(TextWriter writer, Execution execution)
{
    /// <summary>Only this many tasks' text is held at a time.</summary>
    public const int TasksPerRound = 16;

    public const int UsualItemsPerTask = 512;

    private readonly StringBuilder[] parts = [.. Enumerable.Range(0, TasksPerRound).Select(_ => new StringBuilder())];
    private readonly Workers workers = new(execution);

    /// <summary>Writes what append(text, item) gives for each item below a count.</summary>
    public void Write(int count, int itemsPerTask, Action<StringBuilder, int> append)
    {
        int itemsPerRound = TasksPerRound * itemsPerTask;
        for (long first = 0; first < count; first += itemsPerRound)
            WriteRound((int)first, (int)Math.Min(itemsPerRound, count - first), itemsPerTask, append);
    }

    private void WriteRound(int first, int count, int itemsPerTask, Action<StringBuilder, int> append)
    {
        workers.ForRanges(count, itemsPerTask, (start, end) =>
        {
            StringBuilder part = parts[start / itemsPerTask];
            for (int item = start; item < end; item++)
                append(part, first + item);
        });
        foreach (StringBuilder part in parts)
        {
            writer.Write(part);
            part.Clear();
        }
    }
}
