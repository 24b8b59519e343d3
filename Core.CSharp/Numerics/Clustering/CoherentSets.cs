namespace SpaceTimeDsl.Numerics;

/// <summary>Coherent sets of trajectories, numbered from 0, largest first. Immutable.</summary>
public sealed class CoherentSets
{
    private readonly double[][]? memberships;

    /// <summary>Takes over the arrays, and renumbers the sets.</summary>
    internal CoherentSets(int[] labels, int count, double[] firmness, double[][]? memberships, ClusterOptions options)
    {
        int[] before = [.. labels];
        Sizes = LargestFirst.Renumber(labels, count).AsReadOnly();
        (Labels, Firmness, Options) = (labels.AsReadOnly(), firmness.AsReadOnly(), options);
        this.memberships = memberships is null
            ? null
            : [.. Enumerable.Range(0, count).Select(set => memberships[before[Array.IndexOf(labels, set)]])];
    }

    /// <summary>The settings that they were found with.</summary>
    public ClusterOptions Options { get; }

    /// <summary>Each trajectory's set; −1 for one that never has a neighbour, or that SEBA leaves in the background.</summary>
    public IReadOnlyList<int> Labels { get; }

    /// <summary>The number of trajectories in each set, descending.</summary>
    public IReadOnlyList<int> Sizes { get; }

    /// <summary>
    /// How firmly each trajectory belongs, from 0 to 1. For k-means it is 1 − a/b, with a and b its distances in the
    /// embedding from its own set's centre and from the nearest other; for SEBA, its largest membership.
    /// </summary>
    public IReadOnlyList<double> Firmness { get; }

    /// <summary>Finds a number of sets from as many leading eigenvectors.</summary>
    public static CoherentSets Find(
        Spectrum spectrum,
        int count,
        ClusterOptions? options = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(spectrum);
        (options, execution) = (options ?? new(), execution ?? Execution.Default);
        RequireCount(count, spectrum.Connectivity.ConnectedCount);
        if (count > spectrum.Count)
        {
            throw new InputException(
                Invariant(
                    $"{count} sets need {count} eigenpairs, but the spectrum has {spectrum.Count}. Solve again for more."
                )
            );
        }

        execution.Report(Stage.Cluster, 0);
        int[] components = spectrum.Share.Own(spectrum.Connectivity.Labels),
            rows = new int[components.Length - components.AsSpan().Count(-1)];
        for (int row = 0, point = 0; row < components.Length; row++)
        {
            if (components[row] >= 0)
                rows[point++] = row;
        }

        CoherentSets sets =
            options.Method == ClusterMethod.Seba
                ? BySeba(spectrum, rows, count, options, execution)
                : ByKMeans(spectrum, rows, count, options, execution);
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
    public override string ToString() =>
        Invariant(
            $"{Sizes.Count} coherent set{(Sizes.Count == 1 ? "" : "s")} of {string.Join(", ", Sizes)} trajectories"
        ) + (Labels.Count - Sizes.Sum() is > 0 and var rest ? Invariant($"; {rest} in none") : "");

    internal static void RequireCount(int count, int connected)
    {
        if (count < 1)
            throw new InputException(Invariant($"The number of sets is {count}; it must be at least 1."));
        if (count > connected && connected > 0)
        {
            throw new InputException(
                Invariant(
                    $"{count} sets were asked for, but only {connected} trajectories ever have a neighbour. Ask for fewer sets, or use a larger ε."
                )
            );
        }
    }

    private static CoherentSets ByKMeans(
        Spectrum spectrum,
        int[] rows,
        int count,
        ClusterOptions options,
        Execution execution
    )
    {
        double[][] points = Embedding(spectrum, rows, 1, count);
        var share = RowShare.Of(spectrum.Share.Team, rows.Length);
        int[] labels = KMeans.Best(points, share, count, options, execution);
        return new(
            LabelsOfAll(labels, rows, spectrum.Share),
            count,
            ValuesOfAll(KMeans.Margins(points, labels, share, count), rows, spectrum.Share),
            null,
            options
        );
    }

    private static CoherentSets BySeba(
        Spectrum spectrum,
        int[] rows,
        int count,
        ClusterOptions options,
        Execution execution
    )
    {
        double[][] memberships = Seba.Memberships(
            Embedding(spectrum, rows, 0, count),
            RowShare.Of(spectrum.Share.Team, rows.Length),
            new Workers(execution)
        );
        (int[] labels, double[] firmness) = (new int[rows.Length], new double[rows.Length]);
        for (int point = 0; point < rows.Length; point++)
        {
            for (int set = 0; set < count; set++)
            {
                (labels[point], firmness[point]) =
                    memberships[set][point] > firmness[point]
                        ? (set, memberships[set][point])
                        : (labels[point], firmness[point]);
            }

            labels[point] = firmness[point] > options.Threshold ? labels[point] : -1;
        }

        labels = LabelsOfAll(labels, rows, spectrum.Share);
        if (labels.Where(label => label >= 0).Distinct().Count() is var found && found < count)
        {
            throw new InputException(
                Invariant(
                    $"{count} sets were asked for, but SEBA separates only {found}. Ask for fewer sets, or use k-means."
                )
            );
        }

        return new(
            labels,
            count,
            ValuesOfAll(firmness, rows, spectrum.Share),
            Array.ConvertAll(memberships, set => ValuesOfAll(set, rows, spectrum.Share)),
            options
        );
    }

    /// <summary>Some eigenvectors on some rows, as coordinate × point, padded to whole vectors.</summary>
    private static double[][] Embedding(Spectrum spectrum, int[] rows, int first, int end)
    {
        double[][] coordinates = new double[end - first][];
        for (int axis = 0; axis < coordinates.Length; axis++)
        {
            ReadOnlySpan<double> vector = spectrum.Eigenvector(first + axis);
            coordinates[axis] = new double[Simd.RoundUp(rows.Length)];
            for (int point = 0; point < rows.Length; point++)
                coordinates[axis][point] = vector[rows[point]];
        }

        return coordinates;
    }

    private static int[] LabelsOfAll(int[] labels, int[] rows, RowShare share) =>
        share.Team.Joined(Scattered(labels, rows, share.Count, -1));

    /// <summary>In a team only the root gets them.</summary>
    private static double[] ValuesOfAll(double[] values, int[] rows, RowShare share) =>
        share.Team.JoinedOnRoot(Scattered(values, rows, share.Count, 0));

    private static T[] Scattered<T>(T[] values, int[] rows, int size, T absent)
    {
        T[] all = new T[size];
        Array.Fill(all, absent);
        for (int point = 0; point < rows.Length; point++)
            all[rows[point]] = values[point];
        return all;
    }
}
