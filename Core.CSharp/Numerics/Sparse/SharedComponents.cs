namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The components of a matrix whose rows are shared out. Each rank joins its own links into a forest, and the forests
/// merge up a binary tree of ranks. A link counts in both directions, whether or not both are stored.
/// </summary>
internal static class SharedComponents
{
    /// <summary>The matrix still has the whole matrix's columns. Every rank gets all the labels.</summary>
    public static Components Of(SparseRows matrix, Team team, CancellationToken cancellation)
    {
        var forest = new DisjointSets(matrix.Columns);
        forest.JoinLinks(matrix, cancellation);
        MergeOnRoot(forest, team);
        int[] labels = team.Joined(team.IsRoot ? forest.Labels() : []);
        return new(labels, LargestFirst.Renumber(labels, labels.Max() + 1));
    }

    /// <summary>In each round, every second rank that is left hands its forest to the one before.</summary>
    private static void MergeOnRoot(DisjointSets forest, Team team)
    {
        int[] received = new int[forest.Parents.Length];
        for (int distance = 1; distance < team.Size; distance *= 2)
        {
            if (team.Rank % (2 * distance) != 0)
            {
                team.Transfer<int>(Cargo.Other, [(team.Rank - distance, forest.Parents)], []);
                return;
            }

            if (team.Rank + distance < team.Size)
            {
                team.Transfer<int>(Cargo.Other, [], [(team.Rank + distance, received)]);
                forest.JoinForest(received);
            }
        }
    }
}
