namespace SpaceTimeDsl.Numerics;

/// <summary>Trajectories as a stream of time slices, each of which can be read again and let go.</summary>
internal interface ISliceSource
{
    int Count { get; }

    int TimeCount { get; }

    int Dimensions { get; }

    /// <summary>The number of positions that are not missing.</summary>
    long PositionCount { get; }

    /// <summary>The times, coordinate names, geometry and any ids.</summary>
    TrajectoryDescription Description { get; }

    Geometry Geometry { get; }

    /// <summary>The ranks among which the slices are dealt. Each can read only its own.</summary>
    Team Team { get; }

    /// <summary>The memory that the source occupies; in a team, on the fullest rank.</summary>
    long Bytes { get; }

    /// <summary>What is left of <see cref="Bytes"/> once every slice has been passed.</summary>
    long LastingBytes { get; }

    /// <summary>For each trajectory, the number of slices in which it has a position.</summary>
    ReadOnlySpan<int> TimesSeen { get; }

    /// <summary>Positions as trajectory × coordinate; a missing one is NaN throughout. Safe to call concurrently.</summary>
    ReadOnlySpan<double> Slice(int time);

    /// <summary>Lends one slice. Safe to call concurrently, and cheapest in rising order of time.</summary>
    TimeSlice Read(int time);

    /// <summary>Says that assembly is done with the slices before this one.</summary>
    void Passed(int time);
}
