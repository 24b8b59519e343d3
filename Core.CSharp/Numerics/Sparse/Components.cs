namespace SpaceTimeDsl.Numerics;

/// <summary>The connected components of a matrix with a symmetric pattern, largest first.</summary>
/// <param name="Labels">Each row's component, or −1 for a row that is connected to no other.</param>
/// <param name="Sizes">The number of rows in each component.</param>
internal sealed record Components(int[] Labels, int[] Sizes)
{
    public int ConnectedCount { get; } = Sizes.Sum();

    public static Components Of(SparseRows matrix, CancellationToken cancellation)
    {
        int[] labels = new int[matrix.Count],
            queue = new int[matrix.Count];
        Array.Fill(labels, -1);
        int unlabelled = 0,
            count = 0;
        for (int row = 0; row < matrix.Count; row++)
            unlabelled += matrix[row].Length > 1 ? 1 : 0;
        for (int row = 0; unlabelled > 0; row++)
        {
            if (labels[row] < 0 && matrix[row].Length > 1)
                unlabelled -= Flood(matrix, row, count++, labels, queue.AsSpan(0, unlabelled), cancellation);
        }

        return new(labels, LargestFirst.Renumber(labels, count));
    }

    /// <summary>A breadth-first search that stops once the queue is full: in connected data, long before every row is read.</summary>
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
        int size = 1;
        (queue[0], labels[start]) = (start, label);
        for (int next = 0; next < size && size < queue.Length; next++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (ref readonly Entry entry in matrix[queue[next]])
            {
                if (labels[entry.Column] < 0)
                    (queue[size++], labels[entry.Column]) = (entry.Column, label);
            }
        }

        return size;
    }
}
