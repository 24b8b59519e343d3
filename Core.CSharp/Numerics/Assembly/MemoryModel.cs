namespace SpaceTimeDsl.Numerics;

/// <summary>What a job takes in memory on one rank, given the size of a typical row.</summary>
/// <param name="Count">The number of trajectories.</param>
/// <param name="TimeCount">The number of slices.</param>
/// <param name="Dimensions">The number of coordinates of a position.</param>
/// <param name="PositionBytes">What one rank's positions occupy.</param>
/// <param name="LastingPositionBytes">What is left of that after assembly.</param>
/// <param name="Ranks">How many share the job.</param>
internal sealed record MemoryModel(
    int Count,
    int TimeCount,
    int Dimensions,
    double PositionBytes,
    double LastingPositionBytes,
    int Ranks
)
{
    /// <summary>What the runtime and the program's code occupy.</summary>
    public const long RuntimeBytes = 60 << 20;

    /// <summary>A value and its column.</summary>
    public const double EntryBytes = 12;

    /// <summary>Per row of Q: its start, length, weight and component.</summary>
    private const double MatrixRowBytes = 24;

    /// <summary>Per row of a slice: its head, and its place in the batch's list.</summary>
    private const double SliceRowBytes = 24;

    private const double SortingBytesPerPoint = 48;

    /// <summary>Each thread that merges notes where in the row it put each column.</summary>
    private const int MergingBytesPerColumn = 4;

    /// <summary>Each merge rewrites Q, so large batches save time. With the positions, one takes this of Q.</summary>
    private const double ShareOfMatrix = 0.8;

    /// <summary>However large the positions are, a batch takes this share of Q's size.</summary>
    private const double LeastShareOfMatrix = 0.45;

    private const double SmallestBatchBytes = 48 << 20;

    private bool IsShared => Ranks > 1;

    public static MemoryModel Of(ISliceSource data) =>
        new(data.Count, data.TimeCount, data.Dimensions, data.Bytes, data.LastingBytes, data.Team.Size);

    /// <summary>For this many trajectories like those of a sample.</summary>
    public static MemoryModel OfPopulation(ISliceSource sample, int count, Execution execution)
    {
        int ranks = execution.Team.Size;
        double bytes = (double)sample.Bytes / sample.Count * count / ranks;
        return new(count, sample.TimeCount, sample.Dimensions, bytes, bytes, ranks);
    }

    /// <summary>A plan that builds a slice on every thread, and merges large batches.</summary>
    public AssemblyPlan Fastest(RowEstimate row, int threads)
    {
        double matrixBytes = MatrixBytes(row);
        double besidePositions = (ShareOfMatrix * matrixBytes) - PositionBytes;
        double batchBytes = Math.Max(SmallestBatchBytes, Math.Max(LeastShareOfMatrix * matrixBytes, besidePositions));
        int atOnce = Math.Min(threads, Workers.Chunks(TimeCount, Ranks));
        double rounds = Math.Round(batchBytes / SliceBytes(row) / atOnce);

        // In a team, the slices on their way out take the place of one round.
        if (IsShared)
            rounds--;
        return Plan(row, threads, atOnce, Math.Max(1, rounds));
    }

    /// <summary>A plan in which each rank builds one slice between merges.</summary>
    public AssemblyPlan Smallest(RowEstimate row, int threads) => Plan(row, threads, atOnce: 1, rounds: 1);

    /// <summary>A batch is some rounds, in each of which every rank builds some slices at once.</summary>
    private AssemblyPlan Plan(RowEstimate row, int threads, int atOnce, double rounds)
    {
        int slices = (int)Math.Min(TimeCount, rounds * atOnce * Ranks);
        double batchBytes = slices * SliceBytes(row) / Ranks;
        double workingBytes = batchBytes + (atOnce * BuilderBytes(row)) + ScratchBytes(row, threads);
        double duringAssembly = PositionBytes + workingBytes;

        // A team may even out its rows, which takes a second copy of Q.
        double balancingBytes = IsShared ? MatrixBytes(row) : 0;
        double afterAssembly = LastingPositionBytes + Math.Max(SolverBytes(row), balancingBytes);
        double peak = RuntimeBytes + MatrixBytes(row) + Math.Max(duringAssembly, afterAssembly);

        int slicesBuiltTogether = IsShared ? atOnce : slices;
        long builtBytes = MemoryBudget.WholeBytes(slicesBuiltTogether * SliceBytes(row));
        return new(Nonzeros(row), MemoryBudget.WholeBytes(peak), slices, atOnce, builtBytes);
    }

    private double Nonzeros(RowEstimate row) => Count * (1 + row.InMean);

    /// <summary>One rank's block of Q.</summary>
    private double MatrixBytes(RowEstimate row) => ((EntryBytes * Nonzeros(row)) + (MatrixRowBytes * Count)) / Ranks;

    /// <summary>The whole transition matrix of one slice.</summary>
    private double SliceBytes(RowEstimate row) => Count * ((EntryBytes * (1 + row.InSlice)) + SliceRowBytes);

    /// <summary>K and the sorted points of one slice. In a team, also its matrix as built and as packed.</summary>
    private double BuilderBytes(RowEstimate row)
    {
        double perPoint = (EntryBytes * (1 + row.InKernel)) + SortingBytesPerPoint + (sizeof(double) * Dimensions);
        double outgoing = IsShared ? 2 * SliceBytes(row) : 0;
        return (Count * (perPoint + row.TreeBytes)) + outgoing;
    }

    /// <summary>The dense arrays of the threads that build and merge rows.</summary>
    private double ScratchBytes(RowEstimate row, int threads)
    {
        double busyThreads = Math.Min(threads, (double)Count / KernelBlock.Points);
        return busyThreads * Count * (row.ScratchBytes + MergingBytesPerColumn);
    }

    private double SolverBytes(RowEstimate row)
    {
        double ownNonzeros = Nonzeros(row) / Ranks;
        double othersRows = Count - ((double)Count / Ranks);
        double ghosts = Math.Min(othersRows, ownNonzeros);
        int ownRows = Workers.Chunks(Count, Ranks);
        return Eigenpairs.BytesToSolve(ownRows, ghosts, ownNonzeros, new SpectrumOptions().Eigenpairs);
    }
}
