namespace SpaceTimeDsl.Numerics;

/// <summary>Everything that turns dynamics into trajectories.</summary>
internal sealed record SamplingPlan(Dynamics Dynamics, Seeds Seeds, double[] Times)
{
    private const int BundlesPerReport = 64;

    public Geometry Geometry { get; init; } = Geometry.Euclidean;

    /// <summary>The box into which recorded positions are wrapped, whatever distance they are later given.</summary>
    public Geometry Wrap { get; init; } = Geometry.Euclidean;

    public double Tolerance { get; init; } = 1e-9;

    public Trajectories Sample(Execution execution)
    {
        // A bundle shares its steps, so the ranks' shares end where bundles do.
        var share = RowShare.Even(execution.Team, Seeds.Count, Dynamics.Bundle);
        PositionStore store = SliceDealing.FromRows(
            share,
            Times.Length,
            Seeds.Domain.Length,
            part => Fill(part, share.First, execution),
            execution
        );
        execution.Report(Stage.Read, 1);
        return new(store, new() { Times = Times, Geometry = Geometry }, execution);
    }

    private void Fill(PositionStore store, int firstSeed, Execution execution)
    {
        int bundles = Workers.Chunks(store.Count, Dynamics.Bundle),
            round = (int)Math.Min(bundles, (long)BundlesPerReport * execution.Threads);
        for (int first = 0; first < bundles; first += round)
        {
            execution.Report(Stage.Read, (double)first / bundles);
            new Workers(execution).For(Math.Min(round, bundles - first), (_, bundle) =>
                Follow(firstSeed, (first + bundle) * Dynamics.Bundle, store, execution.Cancellation)
            );
        }
    }

    private void Follow(int firstSeed, int first, PositionStore store, CancellationToken cancellation)
    {
        int dimensions = store.Dimensions,
            count = Math.Min(Dynamics.Bundle, store.Count - first);
        double[] state = new double[dimensions * Dynamics.Bundle],
            seed = new double[dimensions];
        for (int lane = 0; lane < Dynamics.Bundle; lane++)
        {
            // Spare lanes repeat the last seed, so that a field is never asked about a made-up position.
            Seeds.Write(firstSeed + first + Math.Min(lane, count - 1), seed);
            for (int axis = 0; axis < dimensions; axis++)
                state[(axis * Dynamics.Bundle) + lane] = seed[axis];
        }

        Action<double, double> advance = Dynamics.Start(state, this, cancellation);
        for (int time = 0; time < Times.Length; time++)
        {
            if (time > 0)
                advance(Times[time - 1], Times[time]);
            Record(state, store[time].Slice(first * dimensions, count * dimensions), dimensions);
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void Record(ReadOnlySpan<double> state, Span<double> positions, int dimensions)
    {
        for (int axis = 0; axis < dimensions; axis++)
        {
            double period = Wrap.PeriodOf(axis);
            for (int from = axis * Dynamics.Bundle, to = axis; to < positions.Length; from++, to += dimensions)
                positions[to] = Geometry.Wrap(state[from], period);
        }
    }
}
