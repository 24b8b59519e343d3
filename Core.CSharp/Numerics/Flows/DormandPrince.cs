using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The adaptive Runge–Kutta pair of order 5(4) of Dormand and Prince (1980), for one bundle of particles. The bundle
/// shares the step of its most demanding member, and steps end exactly on the recorded times.
/// </summary>
/// <param name="field">The velocity.</param>
/// <param name="state">The particles, updated in place.</param>
/// <param name="allowedError">Per axis, the error allowed in one step.</param>
/// <param name="cancellation">Checked at every step.</param>
internal sealed class DormandPrince(
    BundleField field,
    double[] state,
    double[] allowedError,
    CancellationToken cancellation
)
{
    private const int Stages = 7;
    private const int MostStepsBetweenTimes = 1_000_000;
    private const int FirstStepsPerInterval = 16;

    /// <summary>The error estimate grows as h⁵, so h·error^(−1/5) would just meet the tolerance.</summary>
    private const double ErrorExponent = -0.2;

    private const double SafetyFactor = 0.9;
    private const double LeastGrowth = 0.2;
    private const double MostGrowth = 5;

    /// <summary>Far from the origin, rounding sets a floor under the error: this share of a coordinate.</summary>
    private const double RoundingFloor = 1e-15;

    /// <summary>A NaN may come from overshooting, so it is believed only in a step this short per interval.</summary>
    private const double StepThatLosesAParticle = 1e-7;

    private readonly double[] slopes = new double[Stages * state.Length];
    private readonly double[] trial = new double[state.Length];
    private double step = double.NaN;

    /// <summary>The c of the Butcher tableau: when in a step each stage is taken.</summary>
    private static ReadOnlySpan<double> Nodes => [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    // The a of the tableau: its lower triangle, by rows. The last row is also the fifth-order solution.
    // csharpier-ignore
    private static ReadOnlySpan<double> Tableau =>
        [
            1.0 / 5,
            3.0 / 40, 9.0 / 40,
            44.0 / 45, -56.0 / 15, 32.0 / 9,
            19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729,
            9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656,
            35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84,
        ];

    /// <summary>The weights of the fifth-order solution, less those of the fourth-order one.</summary>
    private static ReadOnlySpan<double> ErrorWeights =>
        [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    [MethodImpl(Simd.FullyOptimised)]
    public void Advance(double time, double end)
    {
        double interval = Math.Abs(end - time);
        if (double.IsNaN(step))
        {
            step = interval / FirstStepsPerInterval;
            field.Velocity(time, state, Slope(0));
        }

        for (int attempt = 0; time != end; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            double stepsLeft = Math.Ceiling(Math.Abs(end - time) / step);
            double h = (end - time) / stepsLeft;
            if (attempt > MostStepsBetweenTimes || time + h == time)
                throw Stuck(time);

            // kᵢ = f(t + cᵢh, y + h Σⱼ aᵢⱼkⱼ)
            for (int stage = 1; stage < Stages; stage++)
            {
                Extrapolate(h, Tableau.Slice(stage * (stage - 1) / 2, stage));
                field.Velocity(time + (Nodes[stage] * h), trial, Slope(stage));
            }

            double error = ErrorRatio(h, out bool lostParticle);
            if (lostParticle && Math.Abs(h) > StepThatLosesAParticle * interval)
                error = double.PositiveInfinity;
            step = Math.Abs(h) * Math.Clamp(SafetyFactor * Math.Pow(error, ErrorExponent), LeastGrowth, MostGrowth);
            if (error > 1)
                continue;

            // The last stage was taken at the new state, so its slope is the next step's first.
            time = stepsLeft == 1 ? end : time + h;
            trial.CopyTo(state.AsSpan());
            Slope(Stages - 1).CopyTo(Slope(0));
        }
    }

    private static ComputationException Stuck(double time) =>
        new(
            Invariant($"The integrator's steps shrank to nothing at time {time:g6}. ")
                + "The field may be singular, stiff or discontinuous there; check it, or loosen the flow's tolerance."
        );

    private Span<double> Slope(int stage) => slopes.AsSpan(stage * state.Length, state.Length);

    /// <summary>Σⱼ wⱼkⱼ, for one vector of the state.</summary>
    [MethodImpl(Simd.Inline)]
    private Vector<double> Combination(ReadOnlySpan<double> weights, int at)
    {
        Vector<double> sum = Vector<double>.Zero;
        for (int stage = 0; stage < weights.Length; stage++)
        {
            Vector<double> slope = Vector.LoadUnsafe(ref slopes[(stage * state.Length) + at]);
            sum = Vector.MultiplyAddEstimate(slope, new Vector<double>(weights[stage]), sum);
        }

        return sum;
    }

    /// <summary>trial = y + h Σⱼ wⱼkⱼ.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Extrapolate(double h, ReadOnlySpan<double> weights)
    {
        for (int at = 0; at < state.Length; at += Vector<double>.Count)
        {
            Vector<double> moved = Vector.LoadUnsafe(ref state[at]) + (h * Combination(weights, at));
            moved.StoreUnsafe(ref trial[at]);
        }
    }

    /// <summary>The largest error as a multiple of what is allowed, among the particles that are not NaN.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private double ErrorRatio(double h, out bool lostParticle)
    {
        Vector<double> worst = Vector<double>.Zero;
        Vector<double> lost = Vector<double>.Zero;
        for (int at = 0; at < state.Length; at += Vector<double>.Count)
        {
            Vector<double> before = Vector.LoadUnsafe(ref state[at]);
            Vector<double> allowed =
                new Vector<double>(allowedError[at / Dynamics.Bundle]) + (RoundingFloor * Vector.Abs(before));
            Vector<double> ratio = Vector.Abs(h * Combination(ErrorWeights, at)) / allowed;
            lost |= Vector.AndNot(Vector.IsNaN(ratio), Vector.IsNaN(before));
            worst = Vector.MaxNumber(worst, ratio);
        }

        lostParticle = Vector.AsVectorInt64(lost) != Vector<long>.Zero;
        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            largest = Math.Max(largest, worst[lane]);
        return largest;
    }
}
