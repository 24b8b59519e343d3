namespace SpaceTimeDsl.Numerics;

/// <summary>Moves a bundle of particles, stored as coordinate × particle, from one time to another.</summary>
internal abstract class Dynamics
{
    /// <summary>The particles that move together, so that a field is evaluated in whole vectors.</summary>
    public const int Bundle = 4 * Simd.Width;

    private const int MostDimensionsOnStack = 64;

    public abstract string Name { get; }

    /// <summary>Returns advance(from, to), which updates <paramref name="state"/> in place.</summary>
    public abstract Action<double, double> Start(double[] state, SamplingPlan plan, CancellationToken cancellation);

    public virtual void RequireUsable(double[] times) { }

    /// <summary>Applies a user's function to each particle that is still alive.</summary>
    protected static void ForEachParticle(
        VectorField function,
        double time,
        ReadOnlySpan<double> state,
        Span<double> results
    )
    {
        int dimensions = state.Length / Bundle;
        Span<double> both =
            dimensions <= MostDimensionsOnStack ? stackalloc double[2 * dimensions] : new double[2 * dimensions];
        Span<double> position = both[..dimensions];
        Span<double> result = both[dimensions..];
        for (int lane = 0; lane < Bundle; lane++)
        {
            bool alive = true;
            for (int axis = 0; axis < dimensions; axis++)
            {
                position[axis] = state[(axis * Bundle) + lane];
                alive &= !double.IsNaN(position[axis]);
            }

            result.Fill(alive ? 0 : double.NaN);
            if (alive)
                function(time, position, result);
            for (int axis = 0; axis < dimensions; axis++)
                results[(axis * Bundle) + lane] = result[axis];
        }
    }
}

/// <summary>Dynamics given by a velocity.</summary>
internal abstract class BundleField : Dynamics
{
    public abstract void Velocity(double time, ReadOnlySpan<double> state, Span<double> velocity);

    public override Action<double, double> Start(double[] state, SamplingPlan plan, CancellationToken cancellation)
    {
        double[] allowedError = [.. plan.Seeds.Domain.Select(axis => plan.Tolerance * (axis.Max - axis.Min))];
        return new DormandPrince(this, state, allowedError, cancellation).Advance;
    }
}

internal sealed class UserField(VectorField function) : BundleField
{
    public override string Name => "vector field";

    public override void Velocity(double time, ReadOnlySpan<double> state, Span<double> velocity) =>
        ForEachParticle(function, time, state, velocity);
}

internal sealed class UserMap(FlowMap map) : Dynamics
{
    public override string Name => "map";

    public override Action<double, double> Start(double[] state, SamplingPlan plan, CancellationToken cancellation)
    {
        VectorField apply = (step, position, image) => map((int)step, position, image);
        return (from, to) =>
        {
            for (double step = from; step < to; step++)
            {
                cancellation.ThrowIfCancellationRequested();
                ForEachParticle(apply, step, state, state);
            }
        };
    }

    public override void RequireUsable(double[] times)
    {
        if (times[^1] < times[0] || times.Any(time => !double.IsInteger(time) || Math.Abs(time) > int.MaxValue))
            throw new InputException("A map can only be recorded at whole, rising numbers of steps.");
    }
}
