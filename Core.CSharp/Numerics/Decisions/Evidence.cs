namespace SpaceTimeDsl.Numerics;

/// <summary>What a verdict needs to know besides the spectrum. A saved result keeps all of it.</summary>
/// <param name="Trajectories">A saved result has only some of their times.</param>
/// <param name="Snapshots">Evenly spread slices of them. After assembly, no others may be readable.</param>
/// <param name="TimesSeen">Per trajectory, its positions among all the original times.</param>
/// <param name="TimeCount">The number of those times.</param>
/// <param name="Operator">The options that the matrix was built with.</param>
/// <param name="EarlierWarnings">Those about the input and the operator.</param>
internal sealed record Evidence(
    Trajectories Trajectories,
    int[] Snapshots,
    int[] TimesSeen,
    int TimeCount,
    DiffusionOptions Operator,
    IEnumerable<string> EarlierWarnings
)
{
    private const int MostSnapshots = 64;

    /// <summary>Whether ε was chosen automatically.</summary>
    public bool IsEpsChosen { get; init; }

    /// <summary>The method of the sets that these replace, unless a method was named for the new ones.</summary>
    public ClusterMethod? EarlierMethod { get; init; }

    /// <summary>Whether every trajectory is seen at every time.</summary>
    public bool IsComplete => !TimesSeen.AsSpan().ContainsAnyExcept(TimeCount);

    /// <summary>For trajectories of which every slice can still be read.</summary>
    public static Evidence Of(Trajectories trajectories, TransitionMatrix matrix) =>
        new(
            trajectories,
            Thinning.Spread(trajectories.TimeCount, MostSnapshots),
            [.. ((ISliceSource)trajectories).TimesSeen],
            trajectories.TimeCount,
            matrix.Options,
            OperatorWarnings.For(matrix)
        );
}
