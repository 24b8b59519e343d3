namespace SpaceTimeDsl.Numerics;

/// <summary>The order in which one slice's trajectories are numbered as points. Reused from slice to slice.</summary>
internal abstract unsafe class PointOrder(int trajectories, NativeArena arena)
{
    /// <summary>The number of points that are present.</summary>
    public int Count { get; protected set; }

    /// <summary>The trajectory of each point, followed by the trajectories that are missing.</summary>
    public int* Trajectories { get; } = arena.Allocate<int>(trajectories);

    public ReadOnlySpan<int> MissingTrajectories => new(Trajectories + Count, trajectories - Count);
}
