using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpaceTimeDsl.Benchmarks;

/// <summary>Single kernels, against the memory bandwidth of the same run. Each figure is the best of several rounds.</summary>
internal static unsafe class Kernels
{
    private const int Rounds = 9;
    private const long StreamedBytes = 1L << 30;

    public static void Run(int threads)
    {
        var execution = new Execution { Threads = threads };
        var workers = new Workers(execution);
        using var arena = new NativeArena(new MemoryBudget(long.MaxValue));
        double* stream = arena.AllocateZeroed<double>(StreamedBytes / sizeof(double));
        double Bandwidth() =>
            StreamedBytes
            / Best(() =>
                workers.ForRanges((int)(StreamedBytes / sizeof(double)), 1 << 20, (start, end) =>
                    Sum(stream + start, end - start)
                )
            );
        Console.WriteLine(
            "| Matrix | Product | ms | GB/s | Bandwidth, GB/s | Of bandwidth | ms per vector |\n|---|---|--:|--:|--:|--:|--:|"
        );
        Trajectories gyre = Flow.DoubleGyre.Sample(execution),
            abc = Flow.Abc.Sample(execution);
        var simplified = new DiffusionOptions { Operator = DiffusionOperator.Simplified };
        foreach (
            (string name, Trajectories trajectories, double eps) in new[]
            {
                ("gyre-wide", gyre, 0.004),
                ("abc", abc, 0.02),
            }
        )
        {
            TransitionMatrix matrix = TransitionMatrix.Assemble(trajectories, eps, simplified, execution);
            double* x = arena.Allocate<double>(16L * matrix.Size),
                y = arena.Allocate<double>(16L * matrix.Size);
            new Span<float>(x, 32 * matrix.Size).Fill(1);
            void Report(string product, int vectors, int bytesPerNumber, Action<int> block)
            {
                // Counts what must move: the matrix once, and each of x and y once.
                double seconds = Best(() => matrix.Rows.ForBlocks(workers, block)),
                    rate =
                        ((12.0 * matrix.Nonzeros) + (matrix.Size * (12.0 + (2 * vectors * bytesPerNumber)))) / seconds;

                // A shared machine's bandwidth drifts, so each product has a reading of its own.
                double bandwidth = Bandwidth();
                Console.WriteLine(
                    $"| {name} | {product} | {1e3 * seconds:F1} | {rate / 1e9:F1} | {bandwidth / 1e9:F1} | {rate / bandwidth:0%} | {1e3 * seconds / vectors:F2} |"
                );
            }

            Report("1 vector", 1, 8, block => SparseProduct.OneVector(matrix.Rows, block, x, y));
            Report("16 vectors, single precision", 16, 4, block =>
                SparseProduct.Floats(matrix.Rows, block, (Vector512<float>*)x, (Vector512<float>*)y)
            );
            Report("16 vectors", 16, 8, block => SparseProduct.Doubles(matrix.Rows, block, x, y));
            GC.KeepAlive(matrix);
        }

        Console.WriteLine("\n| Kernel, one thread | ns | Per |\n|---|--:|---|");
        ReportSearch("double gyre, 13 neighbours", gyre, 0.0004, arena);
        ReportSearch("double gyre, 250 neighbours", gyre, 0.008, arena);
        ReportSearch("ABC flow, 9 neighbours", abc, 0.04, arena);
        Console.WriteLine(
            $"| Exponential | {1e9 * Best(() => Exponentials(stream, 1 << 15)) / (1 << 15):F2} | value |"
        );
        Flow few = Flow.DoubleGyre.SeededOnGrid(40, 20);
        Console.WriteLine(
            $"| Integrating the double gyre | {1e9 * Best(() => few.Sample(new() { Threads = 1 })) / few.Count / few.Times.Count:F0} | recorded position |\n"
        );
    }

    private static void ReportSearch(string name, Trajectories trajectories, double squaredRadius, NativeArena arena)
    {
        var slice = new SortedSlice(trajectories, Math.Sqrt(squaredRadius), arena);
        var search = new NeighbourSearch(slice, squaredRadius, arena);
        long* offsets = arena.Allocate<long>(KernelBlock.Points + 1);
        int time = trajectories.TimeCount;
        double seconds = Best(() =>
        {
            slice.Load(--time);
            for (int first = 0; first < slice.Count; first += KernelBlock.Points)
                search.Run(first, Math.Min(KernelBlock.Points, slice.Count - first), offsets);
        });
        Console.WriteLine($"| Sorting and searching: {name} | {1e9 * seconds / slice.Count:F0} | point |");
    }

    private static double Best(Action work) =>
        Enumerable
            .Range(0, Rounds)
            .Min(_ =>
            {
                long start = Stopwatch.GetTimestamp();
                work();
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            });

    [MethodImpl(Simd.FullyOptimised | MethodImplOptions.NoInlining)]
    private static double Sum(double* values, int count)
    {
        Vector<double> a = default,
            b = default,
            c = default,
            d = default;
        for (var next = (Vector<double>*)values; next < values + count; next += 4)
            (a, b, c, d) = (a + next[0], b + next[1], c + next[2], d + next[3]);
        return Vector.Sum(a + b + c + d);
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void Exponentials(double* values, int count)
    {
        for (int i = 0; i < count; i += Simd.Width)
            Elementary.ExpOfNegative(Vector512.Load(values + i)).Store(values + i);
    }
}
