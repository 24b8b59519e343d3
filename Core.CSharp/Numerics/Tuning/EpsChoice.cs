namespace SpaceTimeDsl.Numerics;

/// <summary>An ε chosen from the data, and why.</summary>
public sealed class EpsChoice
{
    internal EpsChoice(double eps, string reason, EpsSweep trials, IReadOnlyList<string> warnings)
    {
        Eps = eps;
        Reason = reason;
        Trials = trials;
        Warnings = warnings;
    }

    /// <summary>The chosen scale, to two significant digits.</summary>
    public double Eps { get; }

    /// <summary>Why, in a few sentences.</summary>
    public string Reason { get; }

    /// <summary>
    /// The trial runs behind it, if any were needed. They use the simplified operator on a share of the slices, with a
    /// reflecting boundary, and carry the density estimated for the real operator.
    /// </summary>
    public EpsSweep Trials { get; }

    /// <summary>Reasons to doubt the choice. <see cref="Reason"/> states the facts behind them too.</summary>
    internal IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Walks a ladder of ε from six neighbours per slice upwards. Of the affordable rungs with a density of 1–5%, or
    /// else the nearest that hold the data together, it takes the one where the spectrum of L is least sensitive.
    /// Rungs that do not fit in memory are left out, and then the reason says so.
    /// </summary>
    public static EpsChoice For(
        Trajectories trajectories,
        DiffusionOptions? options = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(trajectories);
        options ??= new();
        execution ??= Execution.Default;
        execution.Report(Stage.Tune, 0);
        options = options.SettledFor(trajectories, execution);
        var ladder = EpsLadder.For(trajectories, options, execution);
        EpsChoice choice = new EpsSearch(trajectories, ladder, options, execution).Choose();
        execution.Report(Stage.Tune, 1);
        return choice;
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"ε = {Eps:g6}. {Reason}");
}
