namespace SpaceTimeDsl.Numerics;

/// <summary>The double gyre with A = α = ¼ and ω = 2π.</summary>
internal sealed class DoubleGyreField : BundleField
{
    private const double Amplitude = 0.25,
        Sway = 0.25;

    public override string Name => "double gyre";

    [MethodImpl(Simd.FullyOptimised)]
    public override void Velocity(double time, ReadOnlySpan<double> state, Span<double> velocity)
    {
        double sway = Sway * Math.Sin(Math.Tau * time);
        for (int i = 0; i < Bundle; i += Simd.Width)
        {
            Lanes x = Vector512.Create(state[i..]),
                y = Vector512.Create(state[(Bundle + i)..]);
            Lanes ratio = (sway * x) + Vector512.Create(1 - (2 * sway));
            Elementary.SinCosPi(ratio * x, out Lanes sinF, out Lanes cosF);
            Elementary.SinCosPi(y, out Lanes sinY, out Lanes cosY);
            (-Math.PI * Amplitude * sinF * cosY).CopyTo(velocity[i..]);
            (Math.PI * Amplitude * cosF * sinY * (ratio + (sway * x))).CopyTo(velocity[(Bundle + i)..]);
        }
    }
}

/// <summary>The Bickley jet of Rypina et al. (2007), in megametres and days, with the paper's constants.</summary>
internal sealed class BickleyJetField : BundleField
{
    public const double Period = Math.PI * EarthRadius;

    private const double EarthRadius = 6.371,
        JetSpeed = 5.414,
        JetWidth = 1.77;

    public override string Name => "Bickley jet";

    private static ReadOnlySpan<double> Amplitudes => [0.0075, 0.4, 0.3];

    private static ReadOnlySpan<double> RelativeSpeeds => [0.1446, 0.2053, 0.4561];

    [MethodImpl(Simd.FullyOptimised)]
    public override void Velocity(double time, ReadOnlySpan<double> state, Span<double> velocity)
    {
        for (int i = 0; i < Bundle; i += Simd.Width)
        {
            Lanes x = Vector512.Create(state[i..]),
                y = Vector512.Create(state[(Bundle + i)..]);
            Lanes decay = Elementary.ExpOfNegative(
                Vector512.Min(Vector512.Abs(y) * (2 / JetWidth), Vector512.Create(700.0))
            );
            Lanes tanh = Vector512.CopySign((Lanes.One - decay) / (Lanes.One + decay), y),
                sech2 = Lanes.One - (tanh * tanh);
            Lanes waves = Lanes.Zero,
                slopes = Lanes.Zero;
            for (int n = 0; n < 3; n++)
            {
                double wavenumber = 2 * (n + 1) / EarthRadius;
                Elementary.SinCosPi(
                    wavenumber / Math.PI * (x - Vector512.Create(RelativeSpeeds[n] * JetSpeed * time)),
                    out Lanes sin,
                    out Lanes cos
                );
                waves += Amplitudes[n] * cos;
                slopes += Amplitudes[n] * wavenumber * sin;
            }

            (JetSpeed * sech2 * (Lanes.One + (2 * tanh * waves))).CopyTo(velocity[i..]);
            (-JetSpeed * JetWidth * sech2 * slopes).CopyTo(velocity[(Bundle + i)..]);
        }
    }
}

/// <summary>The Arnold–Beltrami–Childress flow with A = √3, B = √2 and C = 1.</summary>
internal sealed class AbcField : BundleField
{
    public override string Name => "ABC flow";

    [MethodImpl(Simd.FullyOptimised)]
    public override void Velocity(double time, ReadOnlySpan<double> state, Span<double> velocity)
    {
        double a = Math.Sqrt(3),
            b = Math.Sqrt(2);
        for (int i = 0; i < Bundle; i += Simd.Width)
        {
            Elementary.SinCosPi(Vector512.Create(state[i..]) * (1 / Math.PI), out Lanes sinX, out Lanes cosX);
            Elementary.SinCosPi(
                Vector512.Create(state[(Bundle + i)..]) * (1 / Math.PI),
                out Lanes sinY,
                out Lanes cosY
            );
            Elementary.SinCosPi(
                Vector512.Create(state[((2 * Bundle) + i)..]) * (1 / Math.PI),
                out Lanes sinZ,
                out Lanes cosZ
            );
            ((a * sinZ) + cosY).CopyTo(velocity[i..]);
            ((b * sinX) + (a * cosZ)).CopyTo(velocity[(Bundle + i)..]);
            (sinY + (b * cosX)).CopyTo(velocity[((2 * Bundle) + i)..]);
        }
    }
}
