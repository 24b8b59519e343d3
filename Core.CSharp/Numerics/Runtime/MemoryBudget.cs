namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Counts one job's memory against its limit. Estimates refuse most oversized jobs before they start; this stops the
/// rest before the operating system does.
/// </summary>
internal sealed class MemoryBudget(long limit, long alreadyHeld = 0)
{
    /// <summary>Jobs below this size are not worth the garbage collection that measuring free memory takes.</summary>
    private const long SmallJob = 64L << 20;

    private long used = alreadyHeld;

    public long Used => used;

    /// <summary>The limit for a job that holds some bytes now and expects to need a total.</summary>
    public static long LimitFor(Execution execution, long held, long needed)
    {
        if (execution.MemoryLimit is long limit)
            return limit;
        if (needed - held < SmallJob)
            return Math.Max(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, needed);
        GC.Collect(0);
        if (needed > held + Free())
        {
            // Matrices that are no longer reachable may still hold native memory.
            GC.Collect();
            GC.WaitForPendingFinalizers();
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return held + Free();
    }

    /// <summary>The budget of a job whose need is known beforehand, or its refusal.</summary>
    public static MemoryBudget Require(Execution execution, double needed, string job, string remedy, long held = 0)
    {
        long bytes = (long)Math.Min(needed, long.MaxValue / 2),
            limit = LimitFor(execution, held, bytes);
        return bytes <= limit
            ? new(limit, held)
            : throw new MemoryLimitException(
                $"{job} needs about {Describe(bytes)} of memory, and the limit is {Describe(limit)}. {remedy}",
                bytes,
                limit
            );
    }

    public static string Describe(double bytes) =>
        bytes switch
        {
            < 1 << 20 => Invariant($"{bytes / (1 << 10):0} KiB"),
            < 1 << 30 => Invariant($"{bytes / (1 << 20):0} MiB"),
            < 1L << 40 => Invariant($"{bytes / (1 << 30):0.0} GiB"),
            _ => Invariant($"{bytes / (1L << 40):N1} TiB"),
        };

    public void Take(long bytes)
    {
        long total = Interlocked.Add(ref used, bytes);
        if (total <= limit)
            return;
        Release(bytes);
        throw new MemoryLimitException(
            $"The job outgrew the memory limit of {Describe(limit)}. Use a smaller ε, fewer trajectories or fewer eigenpairs, or raise the limit.",
            total,
            limit
        )
        {
            WasForeseen = false,
        };
    }

    public static long FreeNow()
    {
        GC.Collect(0);
        return Free();
    }

    public void Release(long bytes) => Interlocked.Add(ref used, -bytes);

    /// <summary>Nine tenths of what was free at the last garbage collection, within any container limit.</summary>
    private static long Free()
    {
        GCMemoryInfo memory = GC.GetGCMemoryInfo();

        // In a container the heap may take only 75% of the limit, while the load threshold is 90% of the limit itself.
        long total = Math.Max(memory.TotalAvailableMemoryBytes, memory.HighMemoryLoadThresholdBytes);
        return (long)(0.9 * Math.Max(0, total - memory.MemoryLoadBytes));
    }
}
