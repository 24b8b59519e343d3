namespace SpaceTimeDsl.Numerics;

/// <summary>Two measures of how coherent each set is: one under the operator, and one on the trajectories alone.</summary>
public static class SetQuality
{
    /// <summary>Per set, the probability that one step of Q from a random member stays in the set.</summary>
    public static IReadOnlyList<double> Retention(
        CoherentSets sets,
        TransitionMatrix matrix,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(matrix);
        int[] labels = matrix.Halo.Localised(LabelsFor(sets, matrix.Size));
        double[] staying = new double[matrix.Rows.Count],
            totals = new double[sets.Sizes.Count];
        matrix.Rows.ForBlocks(new Workers(execution ?? Execution.Default), block =>
            SumWithinSets(matrix.Rows, block, labels, staying)
        );
        GC.KeepAlive(matrix);
        for (int row = 0; row < staying.Length; row++)
        {
            if (labels[row] >= 0)
                totals[labels[row]] += staying[row];
        }

        matrix.Halo.Share.Team.Sum(totals);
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
        int[] labels = LabelsFor(sets, trajectories.Count);
        if (radius is not (>= 1e-150 and <= 1e150))
            throw new InputException(Invariant($"The radius is {radius}; it must be positive."));
        var workers = new Workers(execution ?? Execution.Default);
        using var arena = new NativeArena(new MemoryBudget(long.MaxValue));
        double[][] shares = [.. sets.Sizes.Select(_ => new double[trajectories.TimeCount])];
        var tools = new (SortedSlice Slice, NeighbourSearch Search)?[Math.Min(workers.Count, trajectories.TimeCount)];
        workers.For(trajectories.TimeCount, (worker, time) =>
        {
            if (tools[worker] is not (SortedSlice slice, NeighbourSearch search))
            {
                tools[worker] = (slice, search) = (
                    slice = new SortedSlice(trajectories, radius, arena),
                    new NeighbourSearch(slice, radius * radius, arena)
                );
            }

            slice.Load(time);
            (int[] counted, int[] strayed) = CountStrays(slice, search, labels, shares.Length, workers.Cancellation);
            for (int set = 0; set < shares.Length; set++)
                shares[set][time] = (double)strayed[set] / counted[set];
        });
        return shares;
    }

    private static int[] LabelsFor(CoherentSets sets, int count)
    {
        ArgumentNullException.ThrowIfNull(sets);
        return sets.Labels.Count == count
            ? [.. sets.Labels]
            : throw new InputException(
                Invariant($"The sets divide {sets.Labels.Count} trajectories, not these {count}.")
            );
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void SumWithinSets(SparseRows matrix, int block, int[] labels, double[] staying)
    {
        for ((int row, int end) = matrix.RowsOf(block); row < end; row++)
        {
            double sum = 0;
            int own = labels[row];
            foreach (ref readonly Entry entry in matrix[row])
                sum += labels[entry.Column] == own ? entry.Value : 0;
            staying[row] = sum;
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static unsafe (int[] Counted, int[] Strayed) CountStrays(
        SortedSlice slice,
        NeighbourSearch search,
        int[] labels,
        int sets,
        CancellationToken cancellation
    )
    {
        const int PointsAtOnce = 32;
        (int[] counted, int[] strayed) = (new int[sets], new int[sets]);
        long* offsets = stackalloc long[PointsAtOnce + 1];
        for (int first = 0; first < slice.Count; first += PointsAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(PointsAtOnce, slice.Count - first);
            search.Run(first, count, offsets);
            for (int i = 0; i < count; i++)
            {
                (int nearest, double least) = (-1, double.PositiveInfinity);
                for (long pair = offsets[i]; pair < offsets[i + 1]; pair++)
                {
                    if (search.SquaredDistances[pair] < least && search.Neighbours[pair] != first + i)
                        (nearest, least) = (search.Neighbours[pair], search.SquaredDistances[pair]);
                }

                if (nearest >= 0 && labels[slice.Trajectories[first + i]] is >= 0 and var own)
                {
                    (counted[own], strayed[own]) = (
                        counted[own] + 1,
                        strayed[own] + (labels[slice.Trajectories[nearest]] == own ? 0 : 1)
                    );
                }
            }
        }

        return (counted, strayed);
    }
}
