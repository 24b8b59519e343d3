using System.Globalization;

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
        Console.WriteLine(
            "| Rows | spacetime inspect, whole process | Peak | pandas.read_csv alone | pandas, whole process | Peak |\n|---|---|---|---|---|---|"
        );
        bool complete = true;
        foreach (int rows in new[] { 500_000, 5_000_000 })
        {
            string file = programs.Scratch($"table-{rows}.csv");
            Write(file, rows);
            (Measured Ours, Measured Theirs)[] runs =
            [
                .. Enumerable.Range(0, repeats).Select(_ => (programs.Inspect(file), programs.Python(Pandas, file))),
            ];
            File.Delete(file);
            complete &= runs.All(run =>
                run.Ours.Summary.GetProperty("positions").GetInt32() == rows
                && run.Theirs.Summary.GetProperty("positions").GetInt32() == rows
            );
            (Measured ours, Measured theirs) = (
                runs.MinBy(run => run.Ours.Seconds).Ours,
                runs.MinBy(run => run.Theirs.Seconds).Theirs
            );
            double call = runs.Min(run => run.Theirs.Summary.GetProperty("seconds").GetDouble());
            Console.WriteLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"| {rows:N0} | {ours.Seconds:0.00} s | {ours.PeakMiB:0} MiB | {call:0.00} s | {theirs.Seconds:0.00} s | {theirs.PeakMiB:0} MiB |"
                )
            );
        }

        return complete;
    }

    /// <summary>Drifters with six-hourly positions, one after another.</summary>
    private static void Write(string file, int rows)
    {
        var random = new Random(1);
        string[] dates =
        [
            .. Enumerable
                .Range(0, Times)
                .Select(time =>
                    new DateTime(2008, 1, 1).AddHours(6 * time).ToString("s", CultureInfo.InvariantCulture) + "Z"
                ),
        ];
        using var writer = new StreamWriter(file) { NewLine = "\n" };
        writer.WriteLine("id,time,lon,lat");
        for (int row = 0; row < rows; row++)
        {
            writer.WriteLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{row / Times:0000000},{dates[row % Times]},{(360 * random.NextDouble()) - 180:0.00000},{(160 * random.NextDouble()) - 80:0.00000}"
                )
            );
        }
    }
}
