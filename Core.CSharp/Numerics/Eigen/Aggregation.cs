namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Groups of the states of a Markov chain, each of a state and its strongest neighbours. The chain lumped onto the
/// groups is a Markov chain too, so the step can be repeated. Only states that this process holds are grouped.
/// </summary>
/// <param name="GroupOf">Each state's group, or <see cref="None"/>.</param>
/// <param name="Weights">Each group's total weight.</param>
/// <param name="Starts">Where each group starts in the members and the shares, and lastly their number.</param>
/// <param name="Members">The states, by group.</param>
/// <param name="Shares">Each member's share of its group's weight.</param>
internal sealed unsafe record Aggregation(int[] GroupOf, double[] Weights, int[] Starts, int[] Members, double[] Shares)
{
    /// <summary>The group of a state with no neighbour, which smoothing alone solves for.</summary>
    public const int None = -1;

    /// <summary>A link is strong if it has this share of the row's largest off-diagonal entry.</summary>
    private const double Strong = 0.2;

    public int Count => Weights.Length;

    /// <summary>In turn, each free state founds a group with its free strong neighbours, or joins another.</summary>
    public static Aggregation Of(SparseRows matrix, double[] weights, CancellationToken cancellation)
    {
        int[] groupOf = new int[matrix.Count];
        Array.Fill(groupOf, None);
        int[] groupToJoin = [.. groupOf];
        int count = 0;
        for (int row = 0; row < matrix.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (groupOf[row] != None || !matrix.HasLinks(row))
                continue;
            if (TryFound(row, matrix[row][1..], count, groupOf, out groupToJoin[row]))
                count++;
        }

        // Joining only now keeps groups from growing along chains of joiners.
        for (int row = 0; row < matrix.Count; row++)
        {
            if (groupOf[row] == None)
                groupOf[row] = groupToJoin[row];
        }

        return Listed(groupOf, count, weights);
    }

    /// <summary>Writes the lumped matrix: Q′(I,J) = Σ (wᵢ/w_I) Q(i,j), over i in I and j in J.</summary>
    /// <param name="matrix">Q.</param>
    /// <param name="lumpedColumns">For each column j of Q, the column J of Q′, or <see cref="None"/>.</param>
    /// <param name="lumped">An empty row for each group.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="scratch">Memory that is not needed afterwards.</param>
    public void Lump(SparseRows matrix, int* lumpedColumns, SparseRows lumped, Workers workers, NativeArena scratch)
    {
        var accumulators = new RowAccumulator?[Math.Min(workers.Count, lumped.BlockCount)];
        workers.For(lumped.BlockCount, (worker, block) =>
        {
            RowAccumulator accumulator = accumulators[worker] ?? new RowAccumulator(lumped, scratch);
            accumulators[worker] = accumulator;
            LumpBlock(matrix, lumpedColumns, lumped, block, accumulator);
        });
    }

    /// <summary>
    /// Founds a group with a row's free strong neighbours, if they have at least half of its strong links' sum. Also
    /// gives the group that it is most strongly linked to.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static bool TryFound(int row, ReadOnlySpan<Entry> links, int newGroup, int[] groupOf, out int nearestGroup)
    {
        // Later columns are ghosts.
        int held = groupOf.Length;
        double threshold = 0;
        foreach (ref readonly Entry link in links)
            threshold = double.MaxNative(threshold, link.Column < held ? Strong * link.Value : 0);

        double free = 0;
        double taken = 0;
        double strongestTaken = 0;
        nearestGroup = None;
        foreach (ref readonly Entry link in links)
        {
            if (link.Value < threshold || link.Column >= held)
                continue;
            if (groupOf[link.Column] == None)
            {
                free += link.Value;
                continue;
            }

            taken += link.Value;
            if (link.Value > strongestTaken)
            {
                strongestTaken = link.Value;
                nearestGroup = groupOf[link.Column];
            }
        }

        if (free < taken)
            return false;
        groupOf[row] = newGroup;
        foreach (ref readonly Entry link in links)
        {
            if (link.Value >= threshold && link.Column < held && groupOf[link.Column] == None)
                groupOf[link.Column] = newGroup;
        }

        return true;
    }

    /// <summary>Lists the members of each group, by a counting sort.</summary>
    private static Aggregation Listed(int[] groupOf, int count, double[] weights)
    {
        double[] groupWeights = new double[count];
        int[] starts = new int[count + 1];
        for (int row = 0; row < groupOf.Length; row++)
        {
            int group = groupOf[row];
            if (group == None)
                continue;
            groupWeights[group] += weights[row];
            starts[group]++;
        }

        // The sizes add up to each group's end, which moves down to its start as the group is filled from the back.
        for (int group = 1; group <= count; group++)
            starts[group] += starts[group - 1];
        int[] members = new int[groupOf.Length];
        double[] shares = new double[groupOf.Length];
        for (int row = groupOf.Length - 1; row >= 0; row--)
        {
            int group = groupOf[row];
            if (group == None)
                continue;
            starts[group]--;
            members[starts[group]] = row;
            shares[starts[group]] = weights[row] / groupWeights[group];
        }

        return new(groupOf, groupWeights, starts, members, shares);
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void LumpBlock(SparseRows matrix, int* columns, SparseRows lumped, int block, RowAccumulator accumulator)
    {
        (int start, int end) = lumped.RowsOf(block);
        for (int group = start; group < end; group++)
        {
            long mostEntries = 0;
            for (int place = Starts[group]; place < Starts[group + 1]; place++)
                mostEntries += matrix.Lengths[Members[place]];
            accumulator.Start(group, diagonal: 0, mostEntries);
            for (int place = Starts[group]; place < Starts[group + 1]; place++)
                accumulator.AddRenumbered(matrix[Members[place]], columns, Shares[place]);
            accumulator.FinishRow(group);
        }

        accumulator.FinishBlock(block);
    }
}
