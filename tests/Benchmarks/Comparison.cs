namespace SpaceTimeDsl.Benchmarks;

/// <summary>Whole processes side by side. Prints Markdown tables.</summary>
internal static class Comparison
{
    /// <summary>Returns whether all results agreed.</summary>
    public static bool Run(Programs programs, Workload[] workloads, int repeats)
    {
        Console.WriteLine(
            "| Workload | Program | Read | Assemble | Eigenpairs | Cluster | Process (s) | Peak MiB | Estimate MiB | Speed-up | Memory ratio | Agreement |"
        );
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|---|");
        Dictionary<Workload, (Measured Product, double SpeedUp)> results = [];
        bool allAgree = true;
        foreach (Workload workload in workloads)
        {
            // The programs take turns, so that a slow spell of the machine falls on both.
            (Measured Product, Measured Reference)[] runs =
            [
                .. Enumerable.Range(0, repeats).Select(_ => (programs.Product(workload), programs.Reference(workload))),
            ];
            (Measured product, Measured reference) = (
                Measured.Median(runs.Select(run => run.Product)),
                Measured.Median(runs.Select(run => run.Reference))
            );
            (bool agrees, string verdict) = Agreement(product, reference);
            allAgree &= agrees;
            results[workload] = (product, reference.Seconds / product.Seconds);
            Console.WriteLine($"| {workload.Name} | SciPy | {Stages(reference)} | | | | |");
            Console.WriteLine(
                $"| | spacetime | {Stages(product)} | {EstimateMiB(product):F0} | **{results[workload].SpeedUp:F1}×** | {product.PeakMiB / reference.PeakMiB:F2} | {verdict} |"
            );
        }

        Console.WriteLine();
        if (Workload.Paper.All(results.ContainsKey))
        {
            Console.WriteLine(
                $"Geometric mean of the speed-ups on the paper's five workloads: {Math.Exp(Workload.Paper.Average(workload => Math.Log(results[workload].SpeedUp))):F1}×"
            );
        }

        if (results.TryGetValue(Workload.Narrow, out var small) && results.TryGetValue(Workload.Tenfold, out var large))
        {
            Console.WriteLine(
                $"Ten times the trajectories take {large.Product.Seconds / small.Product.Seconds:F1} times the time and {large.Product.PeakMiB / small.Product.PeakMiB:F1} times the memory."
            );
        }

        Console.WriteLine();
        return allAgree;
    }

    /// <summary>What choosing ε and the number of sets costs.</summary>
    public static void RunAutomatic(Programs programs, int repeats)
    {
        Console.WriteLine("| Input | ε | Sets | Automatic (s) | Given (s) | Ratio |\n|---|--:|--:|--:|--:|--:|");
        foreach (Workload workload in Workload.Paper.DistinctBy(each => each.Sampling))
        {
            Measured automatic = Measured.Median([
                .. Enumerable.Range(0, repeats).Select(_ => programs.Product(workload with { Method = "--eps auto" })),
            ]);
            (string eps, string sets) = (
                automatic.Summary.GetProperty("eps").GetRawText(),
                automatic.Summary.GetProperty("clusters").GetRawText()
            );
            Measured given = Measured.Median([
                .. Enumerable
                    .Range(0, repeats)
                    .Select(_ => programs.Product(workload with { Method = $"--eps {eps} --clusters {sets}" })),
            ]);
            Console.WriteLine(
                $"| {workload.Sampling} | {eps} | {sets} | {automatic.Seconds:F2} | {given.Seconds:F2} | {automatic.Seconds / given.Seconds:F1} |"
            );
        }

        Console.WriteLine();
    }

    public static void RunMillion(Programs programs)
    {
        Measured run = programs.Product(Workload.Million),
            refused = programs.Product(Workload.Million with { Method = "--eps 100 --clusters 3" });
        Console.WriteLine(
            "| Workload | Read | Assemble | Eigenpairs | Cluster | Process (s) | Peak MiB | Estimate MiB | Sets |\n|---|--:|--:|--:|--:|--:|--:|--:|---|"
        );
        Console.WriteLine(
            $"| {Workload.Million.Name} | {Stages(run)} | {EstimateMiB(run):F0} | {string.Join(" + ", run.Numbers("clusterSizes"))} |\n"
        );
        Console.WriteLine(
            $"With --eps 100: exit code {refused.ExitCode} after {refused.Seconds:F1} s. {refused.Errors.Split('\n')[0]}"
        );
    }

    private static double EstimateMiB(Measured run) =>
        run.Summary.GetProperty("estimatedPeakBytes").GetDouble() / (1 << 20);

    private static string Stages(Measured run)
    {
        string Seconds(string stage) =>
            run.Summary.GetProperty("seconds").TryGetProperty(stage, out var value) ? $"{value.GetDouble():F2}" : "";
        return $"{Seconds("read")} | {Seconds("assemble")} | {Seconds("eigenpairs")} | {Seconds("cluster")} | {run.Seconds:F2} | {run.PeakMiB:F0}";
    }

    /// <summary>Equal nonzeros, eigenvalues within 1e-7, and set sizes within 0.5% of all trajectories.</summary>
    private static (bool Agrees, string Verdict) Agreement(Measured product, Measured reference)
    {
        double Largest(string key) => product.Numbers(key).Zip(reference.Numbers(key), (a, b) => Math.Abs(a - b)).Max();
        long nonzeros =
            product.Summary.GetProperty("nonzeros").GetInt64() - reference.Summary.GetProperty("nonzeros").GetInt64();
        double values = Largest("eigenvalues"),
            sizes = Largest("clusterSizes") / reference.Numbers("clusterSizes").Sum();
        bool agrees = nonzeros == 0 && values <= 1e-7 && sizes <= 0.005;
        return (
            agrees,
            $"{(agrees ? "" : $"DISAGREES: nonzeros {nonzeros:+0;-0}, ")}λ {values:0e0}, sizes {sizes:0.00%}"
        );
    }
}
