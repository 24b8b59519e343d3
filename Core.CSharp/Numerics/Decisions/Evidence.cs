namespace SpaceTimeDsl.Numerics;

/// <summary>What a verdict needs to know besides the spectrum. A saved result keeps all of it.</summary>
/// <param name="Trajectories">They give the ids. A saved result has only some of their times.</param>
/// <param name="TimesSeen">Per trajectory, its positions among all the original times.</param>
/// <param name="TimeCount">The number of those times.</param>
/// <param name="Operator">The options that the matrix was built with.</param>
/// <param name="EarlierWarnings">Those about the input and the operator.</param>
internal sealed record Evidence(
    Trajectories Trajectories,
    int[] TimesSeen,
    int TimeCount,
    DiffusionOptions Operator,
    IEnumerable<string> EarlierWarnings
);
