namespace SpaceTimeDsl.Numerics;

/// <summary>A set that has earned a place, unless a better one stands in its way.</summary>
/// <param name="Kind">Eddy or region.</param>
/// <param name="Members">Its trajectories, from its middle outwards.</param>
/// <param name="Score">See <see cref="Survey.Score"/>.</param>
/// <param name="Contrast">How many times better it holds together than arbitrary patches of its size.</param>
internal sealed record Candidate(SetKind Kind, int[] Members, double Score, double Contrast);
