namespace SpaceTimeDsl.Numerics;

/// <summary>How a long call runs. None of these settings changes a result.</summary>
public sealed record Execution
{
    /// <summary>Every core, all free memory, no progress reports and no cancellation.</summary>
    public static Execution Default { get; } = new();

    /// <summary>The most threads to use; every core by default.</summary>
    public int Threads
    {
        get;
        init =>
            field =
                value >= 1
                    ? value
                    : throw new InputException(Invariant($"The number of threads is {value}; it must be at least 1."));
    } = Environment.ProcessorCount;

    /// <summary>The most bytes that a job may take, trajectories included; by default, what the machine or container has free.</summary>
    public long? MemoryLimit
    {
        get;
        init =>
            field = value is null or > 0
                ? value
                : throw new InputException(Invariant($"The memory limit is {value} bytes; it must be positive."));
    }

    /// <summary>Receives reports on the calling thread.</summary>
    public IProgress<StageProgress>? Progress { get; init; }

    /// <summary>Stops the call with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The ranks among which trajectories are shared out as they are read or sampled. Later stages follow the data.</summary>
    internal Team Team { get; init; } = Team.Alone;

    /// <summary>For work that one rank does by itself.</summary>
    internal Execution Alone() => this with { Team = Team.Alone };

    internal void Report(Stage stage, double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new StageProgress(stage, Math.Clamp(fraction, 0, 1)));
    }
}
