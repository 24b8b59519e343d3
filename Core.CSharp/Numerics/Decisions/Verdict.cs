namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Coherent sets with every decision about them made, as `spacetime run` makes it: how many there are, which
/// eigenpairs show that, and what reasons there are to doubt them. Immutable.
/// </summary>
public sealed class Verdict
{
    private readonly Evidence evidence;

    internal Verdict(Timed<Spectrum> solved, Timed<CoherentSets> found, bool isCountChosen, Evidence evidence)
    {
        Solved = solved;
        Found = found;
        IsCountChosen = isCountChosen;
        this.evidence = evidence;
    }

    /// <summary>The sets.</summary>
    public CoherentSets Sets => Found.Value;

    /// <summary>The eigenpairs that they were found with: more than were asked for, if the sets needed more.</summary>
    public Spectrum Spectrum => Solved.Value;

    /// <summary>Whether the spectral gap chose the number of sets.</summary>
    public bool IsCountChosen { get; }

    /// <summary>Reasons to doubt the operator and the sets, each with its remedy.</summary>
    public IReadOnlyList<string> Warnings =>
        field ??= [.. evidence.EarlierWarnings, .. SetWarnings.For(Spectrum, Sets, IsCountChosen, evidence)];

    internal Timed<Spectrum> Solved { get; }

    internal Timed<CoherentSets> Found { get; }

    /// <summary>Solves for the matrix's eigenpairs, divides the trajectories into sets, and judges those.</summary>
    /// <param name="trajectories">What the matrix was assembled from.</param>
    /// <param name="matrix">The operator.</param>
    /// <param name="count">
    /// The number of sets. By default the spectral gap decides; if none is clear, a wider solve looks for a later one.
    /// </param>
    /// <param name="solving">What to ask of the eigensolver.</param>
    /// <param name="clustering">How sets are found; by default k-means, with the eigensolver's seed.</param>
    /// <param name="execution">How the call runs.</param>
    public static Verdict For(
        Trajectories trajectories,
        TransitionMatrix matrix,
        int? count = null,
        SpectrumOptions? solving = null,
        ClusterOptions? clustering = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(trajectories);
        ArgumentNullException.ThrowIfNull(matrix);
        if (trajectories.Count != matrix.Size)
        {
            throw new InputException(
                Invariant($"There are {trajectories.Count} trajectories, but the matrix has {matrix.Size} rows. ")
                    + "Give the trajectories that it was assembled from."
            );
        }

        solving ??= new();
        clustering ??= new() { Seed = solving.Seed };
        execution ??= Execution.Default;
        int[] timesSeen = [.. ((ISliceSource)trajectories).TimesSeen];
        var evidence = new Evidence(
            trajectories,
            timesSeen,
            trajectories.TimeCount,
            matrix.Options,
            OperatorWarnings.For(matrix)
        );
        return Reach(new SpectrumSolver(matrix, solving, execution), evidence, count, clustering, execution);
    }

    /// <summary>The same from any source of eigenpairs, such as a saved result.</summary>
    internal static Verdict Reach(
        ISpectrumSource source,
        Evidence evidence,
        int? count,
        ClusterOptions clustering,
        Execution execution
    )
    {
        Timed<Spectrum> solved;
        if (count is int given)
        {
            CoherentSets.RequireCount(given, evidence.Trajectories.Count);
            solved = source.WithAtLeast(given);
        }
        else
        {
            solved = SetCount.SpectrumToCountFrom(source);
        }

        int setCount = count ?? SetCount.From(solved.Value);
        Timed<CoherentSets> found = Timed.Run(() => CoherentSets.Find(solved.Value, setCount, clustering, execution));
        return new(solved, found, isCountChosen: count is null, evidence);
    }
}
