namespace SpaceTimeDsl.Numerics;

/// <summary>A set's edge as it lies on the plane, cylinder, torus or sphere, before it is cut at the seams.</summary>
/// <param name="Loops">
/// Closed lines that do not cross, with the set on their left. Each step takes the short way round. With no loops the
/// set covers everything.
/// </param>
/// <param name="Detail">The length of its shortest steps, roughly, in the data's coordinates.</param>
internal sealed record Border(PlanePoint[][] Loops, double Detail);
