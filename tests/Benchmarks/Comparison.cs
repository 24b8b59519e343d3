using System.Text.Json;
using static SpaceTimeDsl.Benchmarks.MarkdownTable;

namespace SpaceTimeDsl.Benchmarks;

/// <summary>Whole processes side by side.</summary>
internal static class Comparison
{
    private const double EigenvalueTolerance = 1e-7;

    /// <summary>As a share of all trajectories.</summary>
    private const double SizeTolerance = 0.005;

    private static readonly string[] Stages = ["read", "assemble", "eigenpairs", "cluster"];

    private static readonly (string, string)[] CostColumns =
    [
        ("Read", Right),
        ("Assemble", Right),
        ("Eigenpairs", Right),
        ("Cluster", Right),
        ("Process (s)", Right),
        ("Peak MiB", Right),
        ("Estimate MiB", Right),
    ];

    /// <summary>Returns whether all results agreed.</summary>
    public static bool Run(Programs programs, Workload[] workloads, int repeats)
    {
        (string, string)[] verdictColumns = [("Speed-up", Right), ("Memory ratio", Right), ("Agreement", Left)];
        Start([("Workload", Left), ("Program", Left), .. CostColumns, .. verdictColumns]);
        Dictionary<Workload, Measured> products = [];
        Dictionary<Workload, double> speedUps = [];
        bool allAgree = true;
        foreach (Workload workload in workloads)
        {
            Measured[] medians = Measured.MediansInTurn(
                repeats,
                () => programs.Product(workload),
                () => programs.Reference(workload)
            );
            Measured product = medians[0];
            Measured reference = medians[1];
            (bool agrees, string verdict) = Agreement(product, reference);
            allAgree &= agrees;
            products[workload] = product;
            speedUps[workload] = reference.Seconds / product.Seconds;

            string speedUp = $"**{speedUps[workload]:F1}×**";
            string memoryRatio = $"{product.PeakMiB / reference.PeakMiB:F2}";
            Row([workload.Name, "SciPy", .. Costs(reference), "", "", "", ""]);
            Row(["", "spacetime", .. Costs(product), Estimate(product), speedUp, memoryRatio, verdict]);
        }

        End();
        PrintMeanSpeedUp(speedUps);
        PrintGrowth(products);
        Console.WriteLine();
        return allAgree;
    }

    /// <summary>What choosing ε and the number of sets costs.</summary>
    public static void RunAutomatic(Programs programs, int repeats)
    {
        Start(
            ("Input", Left),
            ("ε", Right),
            ("Sets", Right),
            ("Automatic (s)", Right),
            ("Given (s)", Right),
            ("Ratio", Right)
        );
        foreach (Workload workload in Workload.Paper.DistinctBy(each => each.Sampling))
        {
            Measured With(string method) =>
                Measured.MedianOf(repeats, () => programs.Product(workload with { Method = method }));

            Measured automatic = With("--eps auto");
            string eps = automatic.Summary.GetProperty("eps").GetRawText();
            string sets = automatic.Summary.GetProperty("clusters").GetRawText();
            Measured given = With($"--eps {eps} --clusters {sets}");
            double ratio = automatic.Seconds / given.Seconds;
            Row(workload.Sampling, eps, sets, $"{automatic.Seconds:F2}", $"{given.Seconds:F2}", $"{ratio:F1}");
        }

        End();
    }

    public static void RunMillion(Programs programs)
    {
        Measured run = programs.Product(Workload.Million);
        Measured refused = programs.Product(Workload.Million with { Method = "--eps 100 --clusters 3" });
        Start([("Workload", Left), .. CostColumns, ("Sets", Left)]);
        Row([Workload.Million.Name, .. Costs(run), Estimate(run), string.Join(" + ", run.Numbers("clusterSizes"))]);
        End();
        string refusal = refused.Errors.Split('\n')[0];
        Console.WriteLine($"With --eps 100: exit code {refused.ExitCode} after {refused.Seconds:F1} s. {refusal}");
    }

    private static void PrintMeanSpeedUp(Dictionary<Workload, double> speedUps)
    {
        if (!Workload.Paper.All(speedUps.ContainsKey))
            return;
        double mean = Math.Exp(Workload.Paper.Average(workload => Math.Log(speedUps[workload])));
        Console.WriteLine($"Geometric mean of the speed-ups on the paper's five workloads: {mean:F1}×");
    }

    private static void PrintGrowth(Dictionary<Workload, Measured> products)
    {
        Measured? small = products.GetValueOrDefault(Workload.Narrow);
        Measured? large = products.GetValueOrDefault(Workload.Tenfold);
        if (small is null || large is null)
            return;
        double time = large.Seconds / small.Seconds;
        double memory = large.PeakMiB / small.PeakMiB;
        Console.WriteLine(
            $"Ten times the trajectories take {time:F1} times the time and {memory:F1} times the memory."
        );
    }

    private static string Estimate(Measured run) => $"{run.Number("estimatedPeakBytes") / Measured.BytesPerMiB:F0}";

    /// <summary>The seconds of each stage and of the process, and its peak memory.</summary>
    private static string[] Costs(Measured run)
    {
        JsonElement seconds = run.Summary.GetProperty("seconds");
        string OfStage(string stage) => seconds.TryGetProperty(stage, out var value) ? $"{value.GetDouble():F2}" : "";
        return [.. Stages.Select(OfStage), $"{run.Seconds:F2}", $"{run.PeakMiB:F0}"];
    }

    /// <summary>Equal nonzeros, with eigenvalues and set sizes within their tolerances.</summary>
    private static (bool Agrees, string Verdict) Agreement(Measured product, Measured reference)
    {
        double LargestDifference(string key) =>
            product.Numbers(key).Zip(reference.Numbers(key), (ours, theirs) => Math.Abs(ours - theirs)).Max();

        double extraNonzeros = product.Number("nonzeros") - reference.Number("nonzeros");
        double inEigenvalues = LargestDifference("eigenvalues");
        double inSizes = LargestDifference("clusterSizes") / reference.Numbers("clusterSizes").Sum();
        bool agrees = extraNonzeros == 0 && inEigenvalues <= EigenvalueTolerance && inSizes <= SizeTolerance;
        string warning = agrees ? "" : $"DISAGREES: nonzeros {extraNonzeros:+0;-0}, ";
        return (agrees, $"{warning}λ {inEigenvalues:0e0}, sizes {inSizes:0.00%}");
    }
}
