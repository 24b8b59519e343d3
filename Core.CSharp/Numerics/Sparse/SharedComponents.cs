namespace SpaceTimeDsl.Numerics;

/// <summary>The components of a matrix whose rows are shared out. Each rank joins its own links into a forest, and the forests merge up a tree of ranks.</summary>
internal static class SharedComponents
{
    /// <summary>The matrix still has the whole matrix's columns. Every rank gets all the labels.</summary>
    public static Components Of(SparseRows matrix, Team team, CancellationToken cancellation)
    {
        int[] parents = [.. Enumerable.Range(0, matrix.Columns)],
            received = new int[matrix.Columns];
        for (int row = 0; row < matrix.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            Join(parents, matrix.FirstRow + row, matrix[row]);
        }

        for (int step = 1; step < team.Size && team.Rank % step == 0; step *= 2)
        {
            if (team.Rank % (2 * step) != 0)
            {
                team.Transfer<int>(Cargo.Other, [(team.Rank - step, parents)], []);
            }
            else if (team.Rank + step < team.Size)
            {
                team.Transfer<int>(Cargo.Other, [], [(team.Rank + step, received)]);
                for (int row = 0; row < received.Length; row++)
                    Join(parents, row, [new Entry(received[row], 0)]);
            }
        }

        int[] labels = team.Joined(team.IsRoot ? Labels(parents) : []);
        return new(labels, LargestFirst.Renumber(labels, labels.Max() + 1));
    }

    private static int[] Labels(int[] parents)
    {
        int[] labels = new int[parents.Length];
        Array.Fill(labels, -1);
        for (int row = 0, count = 0; row < parents.Length; row++)
        {
            if (Root(parents, row) is var root && root != row)
                labels[row] = labels[root] >= 0 ? labels[root] : labels[root] = count++;
        }

        return labels;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void Join(int[] parents, int row, ReadOnlySpan<Entry> links)
    {
        int root = Root(parents, row);
        foreach (ref readonly Entry link in links)
        {
            if (parents[link.Column] != root && Root(parents, link.Column) is var other && other != root)
                parents[Math.Max(root, other)] = root = Math.Min(root, other);
        }
    }

    [MethodImpl(Simd.Inline)]
    private static int Root(int[] parents, int row)
    {
        while (parents[row] != row)
            row = parents[row] = parents[parents[row]];
        return row;
    }
}
