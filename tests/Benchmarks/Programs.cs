using System.Diagnostics;
using System.Text.Json;

namespace SpaceTimeDsl.Benchmarks;

/// <summary>A finished process, as GNU time saw it.</summary>
internal sealed record Measured(int ExitCode, string Output, string Errors, double Seconds, double PeakMiB)
{
    public JsonElement Summary =>
        ExitCode == 0 ? JsonElement.Parse(Output) : throw new InvalidOperationException(Errors);

    public static Measured Median(IEnumerable<Measured> runs) =>
        runs.OrderBy(run => run.Seconds).ElementAt(runs.Count() / 2);

    public double[] Numbers(string key) =>
        [.. Summary.GetProperty(key).EnumerateArray().Select(item => item.GetDouble())];
}

/// <summary>Runs the product, freshly published, and the SciPy reference as whole processes.</summary>
internal sealed class Programs
{
    private readonly int threads;
    private readonly string root = AppContext.BaseDirectory;
    private readonly string product;

    public Programs(int threads)
    {
        this.threads = threads;
        while (!File.Exists(Path.Combine(root, "SpaceTimeDsl.sln")))
        {
            root = Path.GetDirectoryName(root)
                ?? throw new InvalidOperationException("Run the benchmarks inside the repository.");
        }

        product = Path.Combine(root, "artifacts", "spacetime", "spacetime");
        Require(
            Measure(
                "dotnet",
                "publish",
                Path.Combine(root, "Dsl.FSharp", "Cli"),
                "--disable-build-servers",
                "-o",
                Path.GetDirectoryName(product)!
            )
        );
    }

    public Measured Product(Workload workload) =>
        Measure([product, .. RunArguments(workload), "--json", "--tolerance", "1e-8"]);

    /// <summary>Under Open MPI, over shared memory, with a thread per rank.</summary>
    public Measured OnRanks(Workload workload, int ranks) =>
        Measure([
            "timeout",
            "600",
            "mpirun.openmpi",
            .. "--allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo".Split(
                ' '
            ),
            "-n",
            $"{ranks}",
            product,
            .. RunArguments(workload)[..^1],
            "1",
            "--json",
            "--mpi",
        ]);

    /// <summary>Its tolerance is 1e-8 too.</summary>
    public Measured Reference(Workload workload) =>
        Measure([
            Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3",
            Path.Combine(root, "tests", "Benchmarks", "reference.py"),
            .. RunArguments(workload),
        ]);

    public string Scratch(string name) =>
        Path.Combine(Directory.CreateDirectory(Path.Combine(root, "artifacts", "benchmark")).FullName, name);

    public Measured Inspect(string file) => Measure(product, "inspect", file, "--json", "--threads", $"{threads}");

    public Measured Python(string code, string argument) =>
        Measure(Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3", "-c", code, argument);

    private static void Require(Measured process)
    {
        if (process.ExitCode != 0)
            throw new InvalidOperationException(process.Output + process.Errors);
    }

    private string[] RunArguments(Workload workload)
    {
        string file = Path.Combine(
            root,
            "artifacts",
            "benchmark",
            workload.Sampling.Replace(" --", "-").Replace(' ', '-') + ".npy"
        );
        if (!File.Exists(file))
            Require(Measure([product, "sample", .. workload.Sampling.Split(' '), "--out", file]));

        // Both programs find the file in the page cache.
        using (FileStream stream = File.OpenRead(file))
            stream.CopyTo(Stream.Null);
        return ["run", file, .. workload.Method.Split(' '), "--eigenpairs", "12", "--threads", $"{threads}"];
    }

    private Measured Measure(params string[] command)
    {
        var start = new ProcessStartInfo("time", ["-f", "%M", .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["OMP_NUM_THREADS"] = start.Environment["OPENBLAS_NUM_THREADS"] = $"{threads}";

        // These would hold OpenBLAS to an older processor's kernels.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        return new(
            process.ExitCode,
            output,
            errors.Result,
            seconds,
            double.Parse(errors.Result.TrimEnd().Split('\n')[^1], provider: null) / 1024
        );
    }
}
