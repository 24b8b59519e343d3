using SpaceTimeDsl.Benchmarks;

// dotnet run --project tests/Benchmarks -- [compare | kernels | million | auto | csv | ranks | WORKLOAD]... [--threads=N] [--repeats=N]
int Setting(string name, int fallback) =>
    args.FirstOrDefault(word => word.StartsWith($"--{name}=", StringComparison.Ordinal)) is string given
        ? int.Parse(given.AsSpan(name.Length + 3), provider: null)
        : fallback;

string[] parts = args.Where(word => !word.StartsWith('-')).ToArray() is [_, ..] named
    ? named
    : ["compare", "kernels", "million"];
string[] known =
[
    "compare",
    "kernels",
    "million",
    "auto",
    "csv",
    "ranks",
    .. Workload.Compared.Select(workload => workload.Name),
];
if (parts.Except(known).FirstOrDefault() is string unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Choose among: {string.Join(", ", known)}.");
    return 2;
}

int threads = Setting("threads", Environment.ProcessorCount);
Console.WriteLine($"{threads} threads; 512-bit vectors: {System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated}\n");
var programs = new Lazy<Programs>(() => new Programs(threads));
Workload[] chosen =
[
    .. Workload.Compared.Where(workload => parts.Contains("compare") || parts.Contains(workload.Name)),
];
bool agreed = chosen.Length == 0 || Comparison.Run(programs.Value, chosen, Setting("repeats", 3));
if (parts.Contains("kernels"))
    Kernels.Run(threads);
if (parts.Contains("million"))
    Comparison.RunMillion(programs.Value);
if (parts.Contains("auto"))
    Comparison.RunAutomatic(programs.Value, Setting("repeats", 3));
if (parts.Contains("ranks"))
    RankScaling.Run(programs.Value, Setting("repeats", 3));
if (parts.Contains("csv"))
    agreed &= CsvReading.Run(programs.Value, Setting("repeats", 3));
return agreed ? 0 : 1;
