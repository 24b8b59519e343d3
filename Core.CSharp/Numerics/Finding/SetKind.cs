namespace SpaceTimeDsl.Numerics;

/// <summary>What a found set is.</summary>
public enum SetKind
{
    /// <summary>A set that stays compact throughout.</summary>
    Eddy,

    /// <summary>A large set that little leaves: a side of a jet, an ocean basin, a gyre with its halo.</summary>
    Region,
}
