namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Groups the states of a Markov chain with their strongest neighbours, and lumps the chain onto the groups. The
/// lumped matrix is stochastic too, so the step can be repeated. In a team, each rank groups its own states.
/// </summary>
internal sealed unsafe class Aggregation
{
    /// <summary>A link is strong if it has this share of the row's largest off-diagonal entry.</summary>
    private const double Strong = 0.2;

    private const int None = -1;

    public Aggregation(SparseRows matrix, double[] weights, CancellationToken cancellation)
    {
        GroupOf = new int[matrix.Count];
        Array.Fill(GroupOf, None);
        int groups = 0;
        int[] fallback = new int[matrix.Count];
        Array.Fill(fallback, None);
        for (int row = 0; row < matrix.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                GroupOf[row] == None
                && matrix[row].Length > 1
                && TryFound(row, matrix[row][1..], groups, ref fallback[row])
            )
            {
                groups++;
            }
        }

        (Weights, Starts, Members, Shares) = (
            new double[groups],
            new int[groups + 1],
            new int[matrix.Count],
            new double[matrix.Count]
        );
        for (int row = 0; row < matrix.Count; row++)
        {
            // Joining only now keeps groups from growing along chains of joiners.
            GroupOf[row] = GroupOf[row] == None ? fallback[row] : GroupOf[row];
            if (GroupOf[row] != None)
            {
                (Weights[GroupOf[row]], Starts[GroupOf[row]]) = (
                    Weights[GroupOf[row]] + weights[row],
                    Starts[GroupOf[row]] + 1
                );
            }
        }

        for (int group = 1; group <= groups; group++)
            Starts[group] += Starts[group - 1];
        for (int row = matrix.Count - 1; row >= 0; row--)
        {
            if (GroupOf[row] == None)
                continue;
            int place = --Starts[GroupOf[row]];
            (Members[place], Shares[place]) = (row, weights[row] / Weights[GroupOf[row]]);
        }
    }

    /// <summary>Each state's group; negative for a state with no neighbour, which smoothing alone solves for.</summary>
    public int[] GroupOf { get; }

    /// <summary>Each group's total weight.</summary>
    public double[] Weights { get; }

    /// <summary>Where each group starts in <see cref="Members"/> and <see cref="Shares"/>.</summary>
    public int[] Starts { get; }

    public int[] Members { get; }

    /// <summary>Each member's share of its group's weight.</summary>
    public double[] Shares { get; }

    /// <summary>This rank's block of the lumped matrix, whose rows are shared out as its groups are.</summary>
    public SparseRows Lump(SparseRows matrix, Halo halo, RowShare share, Workers workers, NativeArena arena)
    {
        using var scratch = new NativeArena(arena.Budget);
        int* groupOf = scratch.Allocate<int>(halo.Length);
        for (int row = 0; row < matrix.Count; row++)
            groupOf[row] = GroupOf[row] == None ? None : share.First + GroupOf[row];
        halo.Fill(groupOf, new NativeBuffer<int>(scratch));
        var lumped = new SparseRows(
            share,
            (double)matrix.CountNonzeros() * share.Total / halo.Share.Total,
            workers.Count,
            arena
        );
        var accumulators = new RowAccumulator?[Math.Min(workers.Count, lumped.BlockCount)];
        workers.For(lumped.BlockCount, (worker, block) =>
            LumpBlock(matrix, groupOf, lumped, block, accumulators[worker] ??= new RowAccumulator(lumped, scratch))
        );
        return lumped;
    }

    /// <summary>Founds a group with the free strong neighbours if they are the greater part; else notes the strongest group to join.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private bool TryFound(int row, ReadOnlySpan<Entry> links, int newGroup, ref int strongestGroup)
    {
        double threshold = 0,
            free = 0,
            taken = 0,
            strongestTaken = 0;
        int own = GroupOf.Length;
        foreach (ref readonly Entry link in links)
            threshold = double.MaxNative(threshold, link.Column < own ? Strong * link.Value : 0);
        foreach (ref readonly Entry link in links)
        {
            if (link.Value < threshold || link.Column >= own)
                continue;
            if (GroupOf[link.Column] == None)
            {
                free += link.Value;
                continue;
            }

            taken += link.Value;
            if (link.Value > strongestTaken)
                (strongestTaken, strongestGroup) = (link.Value, GroupOf[link.Column]);
        }

        if (free < taken)
            return false;
        GroupOf[row] = newGroup;
        foreach (ref readonly Entry link in links)
        {
            if (link.Value >= threshold && link.Column < own && GroupOf[link.Column] == None)
                GroupOf[link.Column] = newGroup;
        }

        return true;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void LumpBlock(SparseRows matrix, int* groupOf, SparseRows lumped, int block, RowAccumulator accumulator)
    {
        for ((int group, int end) = lumped.RowsOf(block); group < end; group++)
        {
            long more = 0;
            for (int place = Starts[group]; place < Starts[group + 1]; place++)
                more += matrix.Lengths[Members[place]];
            accumulator.Start(group, 0, more);
            for (int place = Starts[group]; place < Starts[group + 1]; place++)
                accumulator.AddRenumbered(matrix[Members[place]], groupOf, Shares[place]);
            accumulator.FinishRow(group);
        }

        accumulator.FinishBlock(block);
    }
}
