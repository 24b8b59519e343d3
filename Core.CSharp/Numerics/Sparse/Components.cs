namespace SpaceTimeDsl.Numerics;

/// <summary>The connected components of a matrix with a symmetric pattern, largest first.</summary>
/// <param name="Labels">Each row's component, or <see cref="Isolated"/>.</param>
/// <param name="Sizes">The number of rows in each component.</param>
internal sealed record Components(int[] Labels, int[] Sizes)
{
    /// <summary>The label of a row that is connected to no other.</summary>
    public const int Isolated = -1;

    public int ConnectedCount { get; } = Sizes.Sum();

    public static Components Of(SparseRows matrix, CancellationToken cancellation)
    {
        int unlabelled = 0;
        for (int row = 0; row < matrix.Count; row++)
        {
            if (matrix.HasLinks(row))
                unlabelled++;
        }

        int[] labels = new int[matrix.Count];
        Array.Fill(labels, Isolated);
        int[] queue = new int[matrix.Count];
        int count = 0;
        for (int row = 0; unlabelled > 0; row++)
        {
            if (labels[row] != Isolated || !matrix.HasLinks(row))
                continue;
            unlabelled -= Flood(matrix, row, count, labels, queue.AsSpan(0, unlabelled), cancellation);
            count++;
        }

        return new(labels, LargestFirst.Renumber(labels, count));
    }

    /// <summary>
    /// Labels a component by breadth-first search, and returns its size. The search stops once the queue is full: in
    /// connected data, long before every row is read.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static int Flood(
        SparseRows matrix,
        int start,
        int label,
        int[] labels,
        Span<int> queue,
        CancellationToken cancellation
    )
    {
        labels[start] = label;
        queue[0] = start;
        int size = 1;
        for (int next = 0; next < size && size < queue.Length; next++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (ref readonly Entry entry in matrix[queue[next]])
            {
                if (labels[entry.Column] != Isolated)
                    continue;
                labels[entry.Column] = label;
                queue[size++] = entry.Column;
            }
        }

        return size;
    }
}
