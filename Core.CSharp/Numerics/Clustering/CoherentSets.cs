namespace SpaceTimeDsl.Numerics;

/// <summary>Coherent sets of trajectories, numbered from 0, largest first. Immutable.</summary>
public sealed class CoherentSets
{
    /// <summary>The label of a trajectory that is in no set.</summary>
    internal const int NoSet = -1;

    private readonly double[][]? memberships;

    /// <summary>Takes over the arrays, and renumbers the sets.</summary>
    internal CoherentSets(int[] labels, int count, double[] firmness, double[][]? memberships, ClusterOptions options)
    {
        int[] oldLabels = [.. labels];
        Sizes = LargestFirst.Renumber(labels, count).AsReadOnly();
        Labels = labels.AsReadOnly();
        Firmness = firmness.AsReadOnly();
        Options = options;
        if (memberships is null)
            return;

        this.memberships = new double[count][];
        for (int set = 0; set < count; set++)
        {
            int member = Array.IndexOf(labels, set);
            this.memberships[set] = memberships[oldLabels[member]];
        }
    }

    /// <summary>The settings that they were found with.</summary>
    public ClusterOptions Options { get; }

    /// <summary>
    /// Each trajectory's set; −1 for one that never has a neighbour, that SEBA leaves in the background, or that an
    /// automatic count sets aside as a stray.
    /// </summary>
    public IReadOnlyList<int> Labels { get; }

    /// <summary>The number of trajectories in each set, descending.</summary>
    public IReadOnlyList<int> Sizes { get; }

    /// <summary>
    /// How firmly each trajectory belongs, from 0 to 1. For k-means it is 1 − a/b, with a and b its distances in the
    /// embedding from its own set's centre and from the nearest other; for SEBA, its largest membership.
    /// </summary>
    public IReadOnlyList<double> Firmness { get; }

    /// <summary>How SEBA, or the best start of k-means, ended. An older saved result does not say.</summary>
    internal Convergence? Convergence { get; init; }

    /// <summary>Finds a number of sets from as many leading eigenvectors.</summary>
    public static CoherentSets Find(
        Spectrum spectrum,
        int count,
        ClusterOptions? options = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(spectrum);
        options ??= new();
        execution ??= Execution.Default;
        RequireCount(count, spectrum.Connectivity.ConnectedCount);
        if (count > spectrum.Count)
        {
            throw new InputException(
                Invariant($"{count} sets need {count} eigenpairs, but the spectrum has {spectrum.Count}. ")
                    + "Solve again for more."
            );
        }

        execution.Report(Stage.Cluster, 0);
        var embedding = new Embedding(spectrum);
        CoherentSets sets =
            options.Method == ClusterMethod.Seba
                ? BySeba(embedding, count, options, execution)
                : ByKMeans(embedding, spectrum.FirstVarying, count, options, execution);
        execution.Report(Stage.Cluster, 1);
        return sets;
    }

    /// <summary>Each trajectory's membership of a set: from 0 to 1 for SEBA, and either 0 or 1 for k-means.</summary>
    public ReadOnlySpan<double> Membership(int set)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)set, (uint)Sizes.Count, nameof(set));
        return memberships?[set] ?? [.. Labels.Select(label => label == set ? 1.0 : 0)];
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string noun = Sizes.Count == 1 ? "set" : "sets";
        string sets = Invariant($"{Sizes.Count} coherent {noun} of {string.Join(", ", Sizes)} trajectories");
        int rest = Labels.Count - Sizes.Sum();
        return rest > 0 ? Invariant($"{sets}; {rest} in none") : sets;
    }

    /// <summary>Only the first sets. The members of the others are then in none.</summary>
    internal CoherentSets Largest(int count)
    {
        if (count == Sizes.Count)
            return this;
        int[] labels = [.. Labels.Select(label => label < count ? label : NoSet)];
        double[] firmness = [.. Firmness.Select((value, trajectory) => Labels[trajectory] < count ? value : 0)];
        return new(labels, count, firmness, memberships?[..count], Options) { Convergence = Convergence };
    }

    internal static void RequireCount(int count, int connected)
    {
        if (count < 1)
            throw new InputException(Invariant($"The number of sets is {count}; it must be at least 1."));
        if (count > connected && connected > 0)
        {
            throw new InputException(
                Invariant($"{count} sets were asked for, but only {connected} trajectories ever have a neighbour. ")
                    + "Ask for fewer sets, or use a larger ε."
            );
        }
    }

    /// <summary>The paper's method: k-means on Ξ₂…Ξₖ, since Ξ₁ is constant. Where it is not, on Ξ₁…Ξₖ.</summary>
    private static CoherentSets ByKMeans(
        Embedding embedding,
        int first,
        int count,
        ClusterOptions options,
        Execution execution
    )
    {
        PointSet points = embedding.Points(first..count);
        KMeansResult best = KMeans.Best(points, count, options, execution);
        int[] labels = embedding.LabelsByTrajectory(best.Labels);
        double[] firmness = embedding.ValuesByTrajectory(KMeans.Margins(points, best.Labels, count));
        return new(labels, count, firmness, memberships: null, options) { Convergence = best.Convergence };
    }

    /// <summary>SEBA on Ξ₁…Ξₖ.</summary>
    private static CoherentSets BySeba(Embedding embedding, int count, ClusterOptions options, Execution execution)
    {
        PointSet points = embedding.Points(0..count);
        SebaResult result = Seba.Solve(points, new Workers(execution));
        (int[] strongestSets, double[] strengths) = Strongest(result.Memberships, points.HeldCount, options.Threshold);
        int[] labels = embedding.LabelsByTrajectory(strongestSets);
        int found = labels.Where(label => label != NoSet).Distinct().Count();
        if (found < count)
        {
            throw new InputException(
                Invariant($"Of {count} sets, SEBA separates only {found}. ") + "Ask for fewer sets, or use k-means."
            );
        }

        double[] firmness = embedding.ValuesByTrajectory(strengths);
        double[][] memberships = Array.ConvertAll(result.Memberships, embedding.ValuesByTrajectory);
        return new(labels, count, firmness, memberships, options) { Convergence = result.Convergence };
    }

    /// <summary>Each point's largest membership, and the set of that if it is above the threshold.</summary>
    private static (int[] Sets, double[] Strengths) Strongest(double[][] memberships, int points, double threshold)
    {
        int[] sets = new int[points];
        double[] strengths = new double[points];
        for (int point = 0; point < points; point++)
        {
            int strongest = 0;
            for (int set = 1; set < memberships.Length; set++)
            {
                if (memberships[set][point] > memberships[strongest][point])
                    strongest = set;
            }

            strengths[point] = memberships[strongest][point];
            sets[point] = strengths[point] > threshold ? strongest : NoSet;
        }

        return (sets, strengths);
    }
}
