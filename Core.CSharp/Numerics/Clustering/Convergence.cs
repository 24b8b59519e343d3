namespace SpaceTimeDsl.Numerics;

/// <summary>How an iteration ended.</summary>
/// <param name="Iterations">The number that it took.</param>
/// <param name="IsSettled">Whether it had stopped changing, rather than met its limit.</param>
internal readonly record struct Convergence(int Iterations, bool IsSettled);
