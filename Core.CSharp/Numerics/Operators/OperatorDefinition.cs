namespace SpaceTimeDsl.Numerics;

/// <summary>The three parts that define a transition matrix.</summary>
/// <param name="KernelSource">Makes each slice's K.</param>
/// <param name="Map">Makes the slice's transition matrix from K.</param>
/// <param name="MissingData">Deals with the trajectories that take no part in a slice.</param>
internal sealed record OperatorDefinition(
    IKernelSource KernelSource,
    SpaceTimeDiffusionMap Map,
    MissingDataRule MissingData
)
{
    /// <summary>The options have been settled for the data.</summary>
    public static OperatorDefinition Of(ISliceSource source, double eps, DiffusionOptions options, Workers workers)
    {
        MissingDataRule rule = RuleOf(options);
        if (options.Boundary == BoundaryRule.Absorbing)
            rule = new AbsorbingBoundary(source, eps, options, rule, workers);
        return new(KernelOf(eps, options), options.NewMap(), rule);
    }

    public static RowEstimate EstimateRow(double eps, DiffusionOptions options, PairSample sample)
    {
        IKernelSource kernel = KernelOf(eps, options);
        RowEstimate row = options.NewMap().EstimateRow(radii => kernel.NeighboursWithin(radii, sample));
        int trees = (options.Neighbours is null ? 0 : 1) + (options.Boundary == BoundaryRule.Absorbing ? 1 : 0);
        return row with { TreeBytes = trees * SliceSites.BytesPerTrajectory };
    }

    public NullSpace NullSpaceOf(DistributedMatrix matrix) =>
        MissingData.Surviving(Map.NullSpaceOf(matrix.Components), matrix);

    private static IKernelSource KernelOf(double eps, DiffusionOptions options) =>
        options.LocalScale is LocalScale scale
            ? new LocalBandwidthKernel(eps, options, scale)
            : new FixedRadiusKernel(eps, options);

    private static MissingDataRule RuleOf(DiffusionOptions options) =>
        options.Missing switch
        {
            MissingRule.Stay => new StayWhereMissing(),
            MissingRule.Skip => new SkipWhereMissing(),
            _ => throw new System.Diagnostics.UnreachableException(),
        };
}
