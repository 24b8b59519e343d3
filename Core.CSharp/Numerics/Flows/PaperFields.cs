namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The double gyre: ẋ = −πA sin(πf) cos(πy) and ẏ = πA cos(πf) sin(πy) ∂f/∂x, where f = sx² + (1 − 2s)x and
/// s = α sin(ωt), with A = α = ¼ and ω = 2π.
/// </summary>
internal sealed class DoubleGyreField : BundleField
{
    private const double Amplitude = 0.25;
    private const double Sway = 0.25;

    public override string Name => "double gyre";

    [MethodImpl(Simd.FullyOptimised)]
    public override void Velocity(double time, ReadOnlySpan<double> state, Span<double> velocity)
    {
        double sway = Sway * Math.Sin(Math.Tau * time);
        for (int i = 0; i < Bundle; i += Simd.Width)
        {
            Lanes x = Vector512.Create(state[i..]);
            Lanes y = Vector512.Create(state[(Bundle + i)..]);
            Lanes fOverX = (sway * x) + Vector512.Create(1 - (2 * sway));
            Lanes slopeOfF = fOverX + (sway * x);
            Elementary.SinCosPi(fOverX * x, out Lanes sinF, out Lanes cosF);
            Elementary.SinCosPi(y, out Lanes sinY, out Lanes cosY);
            (-Math.PI * Amplitude * sinF * cosY).CopyTo(velocity[i..]);
            (Math.PI * Amplitude * cosF * sinY * slopeOfF).CopyTo(velocity[(Bundle + i)..]);
        }
    }
}

/// <summary>
/// The Bickley jet of Rypina et al. (2007), in megametres and days, with the paper's constants: ẋ = −∂ψ/∂y and
/// ẏ = ∂ψ/∂x, where ψ = −UL tanh(y/L) + UL sech²(y/L) Σₙ Aₙ cos(kₙ(x − cₙt)).
/// </summary>
internal sealed class BickleyJetField : BundleField
{
    public const double Period = Math.PI * EarthRadius;

    private const double EarthRadius = 6.371;
    private const double JetSpeed = 5.414;
    private const double JetWidth = 1.77;

    /// <summary>Beyond this, exp(−x) is about to underflow.</summary>
    private const double LargestExponent = 700;

    public override string Name => "Bickley jet";

    private static ReadOnlySpan<double> Amplitudes => [0.0075, 0.4, 0.3];

    private static ReadOnlySpan<double> RelativeSpeeds => [0.1446, 0.2053, 0.4561];

    [MethodImpl(Simd.FullyOptimised)]
    public override void Velocity(double time, ReadOnlySpan<double> state, Span<double> velocity)
    {
        for (int i = 0; i < Bundle; i += Simd.Width)
        {
            Lanes x = Vector512.Create(state[i..]);
            Lanes y = Vector512.Create(state[(Bundle + i)..]);

            // tanh|u| = (1 − exp(−2|u|)) / (1 + exp(−2|u|))
            Lanes exponent = Vector512.Min(Vector512.Abs(y) * (2 / JetWidth), Vector512.Create(LargestExponent));
            Lanes decay = Elementary.ExpOfNegative(exponent);
            Lanes tanh = Vector512.CopySign((Lanes.One - decay) / (Lanes.One + decay), y);
            Lanes sech2 = Lanes.One - (tanh * tanh);

            Lanes waves = Lanes.Zero;
            Lanes slopes = Lanes.Zero;
            for (int n = 0; n < Amplitudes.Length; n++)
            {
                double wavenumber = 2 * (n + 1) / EarthRadius;
                Lanes alongWave = x - Vector512.Create(RelativeSpeeds[n] * JetSpeed * time);
                Elementary.SinCosPi(wavenumber / Math.PI * alongWave, out Lanes sin, out Lanes cos);
                waves += Amplitudes[n] * cos;
                slopes += Amplitudes[n] * wavenumber * sin;
            }

            (JetSpeed * sech2 * (Lanes.One + (2 * tanh * waves))).CopyTo(velocity[i..]);
            (-JetSpeed * JetWidth * sech2 * slopes).CopyTo(velocity[(Bundle + i)..]);
        }
    }
}

/// <summary>
/// The Arnold–Beltrami–Childress flow: ẋ = A sin z + C cos y, ẏ = B sin x + A cos z and ż = C sin y + B cos x, with
/// A = √3, B = √2 and C = 1.
/// </summary>
internal sealed class AbcField : BundleField
{
    public override string Name => "ABC flow";

    [MethodImpl(Simd.FullyOptimised)]
    public override void Velocity(double time, ReadOnlySpan<double> state, Span<double> velocity)
    {
        double a = Math.Sqrt(3);
        double b = Math.Sqrt(2);
        for (int i = 0; i < Bundle; i += Simd.Width)
        {
            Lanes x = Vector512.Create(state[i..]);
            Lanes y = Vector512.Create(state[(Bundle + i)..]);
            Lanes z = Vector512.Create(state[((2 * Bundle) + i)..]);
            Elementary.SinCosPi(x * (1 / Math.PI), out Lanes sinX, out Lanes cosX);
            Elementary.SinCosPi(y * (1 / Math.PI), out Lanes sinY, out Lanes cosY);
            Elementary.SinCosPi(z * (1 / Math.PI), out Lanes sinZ, out Lanes cosZ);
            ((a * sinZ) + cosY).CopyTo(velocity[i..]);
            ((b * sinX) + (a * cosZ)).CopyTo(velocity[(Bundle + i)..]);
            (sinY + (b * cosX)).CopyTo(velocity[((2 * Bundle) + i)..]);
        }
    }
}
