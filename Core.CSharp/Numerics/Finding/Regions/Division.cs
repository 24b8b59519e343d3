namespace SpaceTimeDsl.Numerics;

/// <summary>Divides the trajectories among some profiles.</summary>
internal static class Division
{
    private const int None = -1;
    private const int MostRounds = 20;

    /// <summary>Each trajectory's highest profile; none where all are zero.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static int[] ByHighest(double[][] profiles)
    {
        int[] labels = new int[profiles[0].Length];
        Array.Fill(labels, None);
        for (int trajectory = 0; trajectory < labels.Length; trajectory++)
        {
            double highest = 0;
            for (int part = 0; part < profiles.Length; part++)
            {
                if (profiles[part][trajectory] <= highest)
                    continue;
                highest = profiles[part][trajectory];
                labels[trajectory] = part;
            }
        }

        return labels;
    }

    /// <summary>
    /// Moves every trajectory to the part that most of its jumps land in, until none moves. That shortens the
    /// boundaries, and so settles them in the nearest strait.
    /// </summary>
    public static int[] Settled(int[] labels, int parts, DiffusionGraph graph)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            int[] next = Vote(labels, parts, graph);
            if (next.SequenceEqual(labels))
                break;
            labels = next;
        }

        return labels;
    }

    /// <summary>The members of each part, from its profile's peak down.</summary>
    public static int[][] Parts(int[] labels, double[][] profiles)
    {
        ILookup<int, int> members = Enumerable.Range(0, labels.Length).ToLookup(trajectory => labels[trajectory]);
        int[] PartOf(double[] profile, int part) => [.. members[part].OrderByDescending(member => profile[member])];
        return [.. profiles.Select(PartOf)];
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static int[] Vote(int[] labels, int parts, DiffusionGraph graph)
    {
        int[] next = new int[labels.Length];
        double[] weights = new double[parts];
        for (int trajectory = 0; trajectory < labels.Length; trajectory++)
        {
            Array.Clear(weights);
            foreach (Link link in graph[trajectory])
            {
                if (labels[link.To] != None)
                    weights[labels[link.To]] += link.Weight;
            }

            double heaviest = weights.Max();
            next[trajectory] = heaviest > 0 ? Array.IndexOf(weights, heaviest) : None;
        }

        return next;
    }
}
