namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Coherent sets with every decision about them made, as `spacetime run` makes it: how many there are, which
/// eigenpairs show that, and what reasons there are to doubt them. Immutable.
/// </summary>
public sealed class Verdict
{
    internal Verdict(Timed<Spectrum> solved, Timed<CoherentSets> found, Ruling ruling, IEnumerable<string> earlier)
    {
        Solved = solved;
        Found = found;
        Ruling = ruling;
        Warnings = [.. earlier, .. ruling.Warnings];
    }

    /// <summary>The sets.</summary>
    public CoherentSets Sets => Found.Value;

    /// <summary>The eigenpairs that they were found with: more than were asked for, if the sets needed more.</summary>
    public Spectrum Spectrum => Solved.Value;

    /// <summary>Whether the spectral gap chose the number of sets.</summary>
    public bool IsCountChosen => Ruling.IsCountChosen;

    /// <summary>Reasons to doubt the operator and the sets, each with its remedy.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Ruling Ruling { get; }

    internal Timed<Spectrum> Solved { get; }

    internal Timed<CoherentSets> Found { get; }

    /// <summary>Solves for the matrix's eigenpairs, divides the trajectories into sets, and judges those.</summary>
    /// <param name="trajectories">What the matrix was assembled from.</param>
    /// <param name="matrix">The operator.</param>
    /// <param name="count">
    /// The number of sets. By default the spectral gap decides; if none is clear, a wider solve looks for a later one.
    /// Then a handful of trajectories that would be a set of its own is labelled −1.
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
        var evidence = Evidence.Of(trajectories, matrix);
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
        var deliberation = new Deliberation(source, evidence, clustering, execution);
        return count is int given ? deliberation.WithCount(given) : deliberation.WithChosenCount();
    }

    /// <summary>At least some eigenpairs, with their gaps judged as for an automatic count.</summary>
    internal static Spectrum Judge(ISpectrumSource source, int eigenpairs, Evidence evidence, Execution execution) =>
        new GapJudge(evidence, execution).WithoutStrays(source.WithAtLeast(eigenpairs)).Spectrum;
}
