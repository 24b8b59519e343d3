namespace SpaceTimeDsl.Numerics;

/// <summary>Two measures of how coherent each set is: one under the operator, and one on trajectories alone.</summary>
public static class SetQuality
{
    // The square of a radius must neither underflow nor overflow.
    private const double LeastRadius = 1e-150;
    private const double LargestRadius = 1e150;

    /// <summary>Per set, the probability that one step of Q from a random member stays in the set.</summary>
    public static IReadOnlyList<double> Retention(
        CoherentSets sets,
        TransitionMatrix matrix,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(matrix);
        DistributedMatrix q = matrix.Entries;
        int[] labels = q.Halo.Localised(LabelsFor(sets, q.Size));

        // The retention of a set C is Σ Q(i,j) / |C|, over i and j in C.
        double[] staying = new double[q.Rows.Count];
        var workers = new Workers(execution ?? Execution.Default);
        q.Rows.ForBlocks(workers, block => SumWithinSets(q.Rows, block, labels, staying));
        GC.KeepAlive(q);
        double[] totals = new double[sets.Sizes.Count];
        for (int row = 0; row < staying.Length; row++)
        {
            if (labels[row] >= 0)
                totals[labels[row]] += staying[row];
        }

        q.Space.Sum(totals);
        return [.. totals.Select((total, set) => total / sets.Sizes[set])];
    }

    /// <summary>
    /// Per set and time slice, the share of its members whose nearest neighbour is not a member. A set that keeps a
    /// short boundary stays near 0; one that is stirred into the rest rises towards the rest's share of the data.
    /// Members with no neighbour within <paramref name="radius"/> are not counted, and NaN means that none had one.
    /// </summary>
    public static IReadOnlyList<IReadOnlyList<double>> Leakage(
        CoherentSets sets,
        Trajectories trajectories,
        double radius,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(trajectories);
        return Leakage(sets, (ISliceSource)trajectories, radius, execution ?? Execution.Default);
    }

    /// <summary>The same from any source, of which each worker reads one slice at a time.</summary>
    internal static IReadOnlyList<IReadOnlyList<double>> Leakage(
        CoherentSets sets,
        ISliceSource source,
        double radius,
        Execution execution
    )
    {
        int[] labels = LabelsFor(sets, source.Count);
        if (radius is not (>= LeastRadius and <= LargestRadius))
            throw new InputException(Invariant($"The radius is {radius}; it must be positive."));

        var workers = new Workers(execution);
        using var arena = new NativeArena(new MemoryBudget(long.MaxValue));
        double[][] shares = [.. sets.Sizes.Select(_ => new double[source.TimeCount])];
        var counters = new StrayCounter?[Math.Min(workers.Count, source.TimeCount)];
        workers.For(source.TimeCount, (worker, time) =>
        {
            StrayCounter counter = counters[worker] ?? new StrayCounter(source, radius, arena);
            counters[worker] = counter;
            (int[] counted, int[] strayed) = counter.Count(time, labels, shares.Length, workers.Cancellation);
            for (int set = 0; set < shares.Length; set++)
                shares[set][time] = (double)strayed[set] / counted[set];
        });
        return shares;
    }

    private static int[] LabelsFor(CoherentSets sets, int count)
    {
        ArgumentNullException.ThrowIfNull(sets);
        int divided = sets.Labels.Count;
        if (divided != count)
            throw new InputException(Invariant($"The sets divide {divided} trajectories, not these {count}."));
        return [.. sets.Labels];
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void SumWithinSets(SparseRows matrix, int block, int[] labels, double[] staying)
    {
        (int start, int end) = matrix.RowsOf(block);
        for (int row = start; row < end; row++)
        {
            double sum = 0;
            int own = labels[row];
            foreach (ref readonly Entry entry in matrix[row])
                sum += labels[entry.Column] == own ? entry.Value : 0;
            staying[row] = sum;
        }
    }
}
