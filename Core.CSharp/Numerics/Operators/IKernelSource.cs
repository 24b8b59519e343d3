namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Where each slice's kernel matrix K comes from. K must be symmetric, with a positive diagonal and no entry that is
/// negative or stored as zero.
/// </summary>
internal interface IKernelSource
{
    /// <summary>Estimates the neighbours that a trajectory has within some multiple of the kernel's radius.</summary>
    NeighbourCounts NeighboursWithin(double radii, PairSample sample);

    /// <summary>What builds K for one slice after another, on these workers.</summary>
    IKernelBuilder NewBuilder(ISliceSource source, Workers workers, NativeArena arena);
}

/// <summary>Builds K for one slice at a time: first the slice as a whole, then blocks of rows in parallel.</summary>
internal interface IKernelBuilder
{
    /// <summary>The slice's points, in the order in which K numbers its rows and columns.</summary>
    PointOrder Points { get; }

    /// <summary>Fills <see cref="Points"/>, and works out whatever the rows have in common.</summary>
    void Load(TimeSlice slice);

    /// <summary>
    /// Gives a block of the loaded slice its offsets, neighbours and weights. No two concurrent calls share a worker
    /// number.
    /// </summary>
    void Fill(KernelBlock block, TimeSlice slice, int worker, SlabWriter writer);
}
