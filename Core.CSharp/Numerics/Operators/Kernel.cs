using System.Text.Json;

namespace SpaceTimeDsl.Numerics;

/// <summary>The kernel's shape h: two points within the cutoff have the weight h(d²/ε).</summary>
public sealed class Kernel
{
    /// <summary>Lighter weights count as zero, so that no product of two underflows.</summary>
    private const double Negligible = 1e-131;

    /// <summary>Heavier weights are refused, so that no sum of products overflows.</summary>
    private const double Heaviest = 1e30;

    private const double LargestExponent = 100;

    private readonly string name;
    private readonly Func<double, double> shape;
    private readonly double peak;

    private Kernel(string name, Func<double, double> shape, bool isCustom = false)
    {
        this.name = name;
        this.shape = shape;
        IsCustom = isCustom;
        peak = shape(0);
        if (!(peak > 0 && double.IsFinite(peak)))
        {
            throw new InputException(
                Invariant($"The kernel is {peak} at 0; it must be positive and finite there. ")
                    + "Saturate it, as in min(100, h(x))."
            );
        }
    }

    /// <summary>h(x) = e⁻ˣ, the paper's kernel and the default.</summary>
    public static Kernel Gaussian { get; } = new("gaussian", x => Math.Exp(-x));

    /// <summary>h(x) = 1: every neighbour counts the same.</summary>
    public static Kernel Flat { get; } = new("flat", _ => 1);

    internal bool IsCustom { get; }

    /// <summary>The saturated power law h(x) = min(saturation, x^(−exponent/2)), which falls as d^−exponent.</summary>
    public static Kernel PowerLaw(double exponent, double saturation)
    {
        if (exponent is not (> 0 and <= LargestExponent) || saturation is not (> 0 and <= Heaviest))
        {
            throw new InputException(
                Invariant($"The power law has the exponent {exponent} and the saturation {saturation}. ")
                    + "Both must be positive, and at most 100 and 1e30."
            );
        }

        string name = Invariant($"power-law {exponent} {saturation}");
        return new(name, x => Math.Min(saturation, Math.Pow(x, -exponent / 2)));
    }

    /// <summary>A shape of your own: positive at 0, and never negative. It is called from several threads.</summary>
    public static Kernel Custom(Func<double, double> shape) =>
        new("custom", shape ?? throw new ArgumentNullException(nameof(shape)), isCustom: true);

    /// <summary>"gaussian", "flat", "power-law" with its exponent and saturation, or "custom".</summary>
    public override string ToString() => name;

    /// <summary>h(x)/h(0); the scale cancels when rows are normalised.</summary>
    internal double Weight(double x)
    {
        double value = shape(x);
        double weight = value / peak;
        if (weight is not (>= 0 and <= Heaviest))
        {
            throw new InputException(
                Invariant($"The kernel is {value} at {x}. ")
                    + "It must never be negative, NaN or vastly above its value at 0."
            );
        }

        return weight < Negligible ? 0 : weight;
    }
}

/// <summary>A kernel by its name, which is the same after the flag and in JSON.</summary>
internal sealed class KernelForm : ValueForm
{
    public const string Help = "gaussian (default), flat, or power-law EXPONENT SATURATION";

    public override object Parse(string flag, string[] words) =>
        Named(flag, words)
        ?? throw new InputException(
            $"{flag} takes gaussian, flat, or power-law with an exponent and a saturation, as in {flag} power-law 1 10."
        );

    public override IEnumerable<string> Spell(object value) => ((Kernel)value).ToString().Split(' ');

    public override bool CanRead(JsonElement saved) => Read(saved) is not null;

    public override object? Read(JsonElement saved) => Named("A saved kernel", saved.ToString().Split(' '));

    protected override void WritePresent(Utf8JsonWriter json, object value) => json.WriteStringValue(value.ToString());

    private static Kernel? Named(string place, string[] words) =>
        words switch
        {
            ["gaussian"] => Kernel.Gaussian,
            ["flat"] => Kernel.Flat,
            ["power-law", string exponent, string saturation] => Kernel.PowerLaw(
                NumberForm.ParseWord(place, exponent),
                NumberForm.ParseWord(place, saturation)
            ),
            _ => null,
        };
}
