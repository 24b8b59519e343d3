using System.Text.Json;

namespace SpaceTimeDsl.Benchmarks;

/// <summary>A finished process, as GNU time saw it.</summary>
internal sealed record Measured(int ExitCode, string Output, string Errors, double Seconds, double PeakMiB)
{
    public const double BytesPerMiB = 1 << 20;

    public JsonElement Summary =>
        ExitCode == 0 ? JsonElement.Parse(Output) : throw new InvalidOperationException(Errors);

    /// <summary>The median run of each job. They take turns, so that a slow spell falls on all.</summary>
    public static Measured[] MediansInTurn(int repeats, params Func<Measured>[] jobs) =>
        Array.ConvertAll(InTurn(repeats, jobs), Median);

    public static Measured MedianOf(int repeats, Func<Measured> job) => MediansInTurn(repeats, job)[0];

    /// <summary>All the runs of each job.</summary>
    public static List<Measured>[] InTurn(int repeats, params Func<Measured>[] jobs)
    {
        List<Measured>[] runs = Array.ConvertAll(jobs, _ => new List<Measured>());
        for (int round = 0; round < repeats; round++)
        {
            for (int job = 0; job < jobs.Length; job++)
                runs[job].Add(jobs[job]());
        }

        return runs;
    }

    /// <summary>The summary's number under a key, or under a path of keys.</summary>
    public double Number(params string[] keys) => At(keys).GetDouble();

    public double[] Numbers(params string[] keys) => [.. At(keys).EnumerateArray().Select(item => item.GetDouble())];

    private static Measured Median(List<Measured> runs) => runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2);

    private JsonElement At(string[] keys) => keys.Aggregate(Summary, (parent, key) => parent.GetProperty(key));
}
