namespace SpaceTimeDsl.Numerics;

/// <summary>The three parts that define a transition matrix.</summary>
/// <param name="KernelSource">Makes each slice's K.</param>
/// <param name="Map">Makes the slice's transition matrix from K.</param>
/// <param name="MissingData">Deals with the trajectories that have no row in a slice.</param>
internal sealed record OperatorDefinition(
    IKernelSource KernelSource,
    SpaceTimeDiffusionMap Map,
    MissingDataRule MissingData
)
{
    public static OperatorDefinition Of(double eps, DiffusionOptions options) =>
        new(new FixedRadiusKernel(eps, options), options.NewMap(), RuleOf(options));

    public RowEstimate EstimateRow(PairSample sample) =>
        Map.EstimateRow(radii => KernelSource.NeighboursWithin(radii, sample));

    public NullSpace NullSpaceOf(Components components) => MissingData.Surviving(Map.NullSpaceOf(components));

    private static MissingDataRule RuleOf(DiffusionOptions options) =>
        options.Missing switch
        {
            MissingRule.Stay => new StayWhereMissing(),
            MissingRule.Skip => new SkipWhereMissing(),
            _ => throw new System.Diagnostics.UnreachableException(),
        };
}
