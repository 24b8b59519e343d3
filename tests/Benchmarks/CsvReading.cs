using static System.FormattableString;
using static SpaceTimeDsl.Benchmarks.MarkdownTable;

namespace SpaceTimeDsl.Benchmarks;

/// <summary>Reads long tables of two sizes with the product and with pandas, in turn.</summary>
internal static class CsvReading
{
    private const int Times = 500;

    /// <summary>Only the call is timed, and it leaves the dates as text and the rows as they are.</summary>
    private const string Pandas = """
        import json, sys, time, pandas
        start = time.perf_counter()
        rows = len(pandas.read_csv(sys.argv[1]))
        print(json.dumps({"positions": rows, "seconds": time.perf_counter() - start}))
        """;

    /// <summary>Returns whether both programs found every row.</summary>
    public static bool Run(Programs programs, int repeats)
    {
        Start(
            ("Rows", Left),
            ("spacetime inspect, whole process", Left),
            ("Peak", Left),
            ("pandas.read_csv alone", Left),
            ("pandas, whole process", Left),
            ("Peak", Left)
        );
        bool isSmallComplete = Compare(programs, repeats, rows: 500_000);
        bool isLargeComplete = Compare(programs, repeats, rows: 5_000_000);
        return isSmallComplete && isLargeComplete;
    }

    private static bool Compare(Programs programs, int repeats, int rows)
    {
        string file = programs.Scratch($"table-{rows}.csv");
        Write(file, rows);
        var runs = Measured.InTurn(repeats, () => programs.Inspect(file), () => programs.Python(Pandas, file));
        File.Delete(file);

        List<Measured> ours = runs[0];
        List<Measured> theirs = runs[1];
        Measured ourBest = ours.MinBy(run => run.Seconds)!;
        Measured theirBest = theirs.MinBy(run => run.Seconds)!;
        double theirBestCall = theirs.Min(run => run.Number("seconds"));
        Row(
            Invariant($"{rows:N0}"),
            Invariant($"{ourBest.Seconds:0.00} s"),
            Invariant($"{ourBest.PeakMiB:0} MiB"),
            Invariant($"{theirBestCall:0.00} s"),
            Invariant($"{theirBest.Seconds:0.00} s"),
            Invariant($"{theirBest.PeakMiB:0} MiB")
        );
        return ours.Concat(theirs).All(run => run.Number("positions") == rows);
    }

    /// <summary>Drifters with six-hourly positions, one after another.</summary>
    private static void Write(string file, int rows)
    {
        var random = new Random(1);
        var start = new DateTime(2008, 1, 1);
        string[] dates = [.. Enumerable.Range(0, Times).Select(time => Invariant($"{start.AddHours(6 * time):s}Z"))];
        using var writer = new StreamWriter(file) { NewLine = "\n" };
        writer.WriteLine("id,time,lon,lat");
        for (int row = 0; row < rows; row++)
        {
            (int id, int time) = Math.DivRem(row, Times);
            double longitude = (360 * random.NextDouble()) - 180;
            double latitude = (160 * random.NextDouble()) - 80;
            writer.WriteLine(Invariant($"{id:0000000},{dates[time]},{longitude:0.00000},{latitude:0.00000}"));
        }
    }
}
