namespace SpaceTimeDsl.Benchmarks;

/// <summary>Prints a table as its rows are measured.</summary>
internal static class MarkdownTable
{
    public const string Left = "---";
    public const string Right = "--:";

    public static void Start(params (string Heading, string Alignment)[] columns)
    {
        Row([.. columns.Select(column => column.Heading)]);
        Console.WriteLine($"|{string.Join('|', columns.Select(column => column.Alignment))}|");
    }

    public static void Row(params string[] cells) =>
        Console.WriteLine("|" + string.Concat(cells.Select(cell => cell.Length == 0 ? " |" : $" {cell} |")));

    public static void End() => Console.WriteLine();
}
