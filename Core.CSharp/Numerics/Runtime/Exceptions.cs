namespace SpaceTimeDsl.Numerics;

/// <summary>The data or an option is unusable. The message gives the place, the cause and the remedy.</summary>
/// <param name="message">What is wrong, where, and what to do.</param>
/// <param name="cause">The underlying error, if any.</param>
public class InputException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A job was refused because it does not fit in memory.</summary>
public sealed class MemoryLimitException : InputException
{
    internal MemoryLimitException(string message, long neededBytes, long limitBytes, double? epsThatFits = null)
        : base(message)
    {
        NeededBytes = neededBytes;
        LimitBytes = limitBytes;
        EpsThatFits = epsThatFits;
    }

    /// <summary>The estimated need of the job.</summary>
    public long NeededBytes { get; }

    /// <summary>The limit in force.</summary>
    public long LimitBytes { get; }

    /// <summary>A smaller ε that is estimated to fit, if there is one.</summary>
    public double? EpsThatFits { get; }

    /// <summary>Whether an estimate refused the job. Every process of a job makes the same estimates.</summary>
    internal bool WasForeseen { get; init; } = true;
}

/// <summary>The input was acceptable, but the computation reached no trustworthy result.</summary>
/// <param name="message">What failed, and what to try.</param>
public sealed class ComputationException(string message) : Exception(message);
