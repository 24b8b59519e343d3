using System.Text.Json;

namespace SpaceTimeDsl.Benchmarks;

/// <summary>One-thread MPI ranks on this machine: time, memory, and traffic against the manual's cost model.</summary>
internal static class RankScaling
{
    private static readonly int[] Counts = [1, 2, 4];

    public static void Run(Programs programs, int repeats)
    {
        Console.WriteLine(
            "| Workload | Ranks | Process (s) | Speed-up | Peak MiB | Of one process | Positions MB (model) | Rows MB (model) | Vectors MB (model) |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|"
        );
        foreach (
            (string name, Flow flow, double eps) in new[]
            {
                ("abc", Flow.Abc, 0.02),
                ("gyre-wide", Flow.DoubleGyre, 0.004),
            }
        )
        {
            Workload workload = Workload.Paper.Single(each => each.Name == name);
            double perRow = EntriesPerSliceRow(flow, eps),
                aloneMiB = programs.Product(workload).PeakMiB;
            Measured[][] rounds =
            [
                .. Enumerable
                    .Range(0, repeats)
                    .Select(_ => Array.ConvertAll(Counts, ranks => programs.OnRanks(workload, ranks))),
            ];
            Measured[] runs = [.. Counts.Select((_, column) => Measured.Median(rounds.Select(round => round[column])))];
            foreach ((int ranks, Measured run) in Counts.Zip(runs))
            {
                JsonElement mpi = run.Summary.GetProperty("mpi");
                double peak = mpi.GetProperty("peakBytes").EnumerateArray().Max(bytes => bytes.GetDouble()) / (1 << 20);
                double away = 1 - (1.0 / ranks),
                    positions = (double)flow.Count * flow.Times.Count / ranks * away;
                string Traffic(string cargo, double model) =>
                    $"{mpi.GetProperty("bytesSent").GetProperty(cargo).EnumerateArray().Average(bytes => bytes.GetDouble()) / 1e6:F0} ({model / 1e6:F0})";
                Console.WriteLine(
                    $"| {name} | {ranks} | {run.Seconds:F2} | {runs[0].Seconds / run.Seconds:F2} | {peak:F0} | {peak / aloneMiB:P0} | {Traffic("positions", 8 * flow.Dimensions * positions)} | "
                        + $"{Traffic("rows", (16 + (12 * perRow)) * positions)} | {Traffic("vectors", 16 * run.Summary.GetProperty("products").GetDouble() * flow.Count * away)} |"
                );
            }
        }

        Console.WriteLine();
    }

    /// <summary>From every tenth slice, assembled by itself.</summary>
    private static double EntriesPerSliceRow(Flow flow, double eps)
    {
        Trajectories some = flow.Sample().EveryNth(10);
        return Enumerable
            .Range(1, some.TimeCount - 1)
            .Average(time =>
                (double)
                    TransitionMatrix
                        .Assemble(some.Subset(times: [time]), eps, new() { Operator = DiffusionOperator.Simplified })
                        .Nonzeros / some.Count
            );
    }
}
