namespace SpaceTimeDsl.Numerics;

/// <summary>Where the eigenpairs behind a verdict come from.</summary>
internal interface ISpectrumSource
{
    /// <summary>The time of all solves so far.</summary>
    double Seconds { get; }

    /// <summary>The products of all solves so far.</summary>
    int Products { get; }

    /// <summary>At least this many eigenpairs, if they can be had.</summary>
    Spectrum WithAtLeast(int eigenpairs);

    /// <summary>This many eigenpairs, only as accurate as a gap needs; null if no more can be had.</summary>
    Spectrum? Roughly(int eigenpairs);
}

/// <summary>The spectrum of a result whose matrix is gone, so that no more eigenpairs can be had.</summary>
internal sealed class FixedSpectrum(Timed<Spectrum> spectrum) : ISpectrumSource
{
    public double Seconds => spectrum.Seconds;

    public int Products => spectrum.Value.Products;

    public Spectrum WithAtLeast(int eigenpairs) => spectrum.Value;

    public Spectrum? Roughly(int eigenpairs) => null;
}

/// <summary>
/// Solves for a matrix's eigenpairs when they are first needed. It keeps what it has found, and starts each further
/// solve from that.
/// </summary>
internal sealed class SpectrumSolver(TransitionMatrix matrix, SpectrumOptions options, Execution execution)
    : ISpectrumSource
{
    /// <summary>The solver also brings residuals below a thousandth of the last 1 − λ, however small.</summary>
    private const double RoughTolerance = 1e-3;

    private readonly Lock gate = new();

    /// <summary>The widest solve that met the tolerance.</summary>
    private Spectrum? exact;

    /// <summary>The widest solve of any accuracy.</summary>
    private Spectrum? widest;

    public double Seconds { get; private set; }

    public int Products { get; private set; }

    public Spectrum WithAtLeast(int eigenpairs)
    {
        int count = Math.Max(eigenpairs, options.Eigenpairs);
        lock (gate)
        {
            if (exact is null || exact.Options.Eigenpairs < count)
                exact = Solve(options with { Eigenpairs = count });
            return exact.Leading(count).WithProducts(Products);
        }
    }

    public Spectrum Roughly(int eigenpairs)
    {
        lock (gate)
        {
            if (widest is not null && widest.Options.Eigenpairs >= eigenpairs)
                return widest.Leading(eigenpairs);
            double tolerance = Math.Max(options.Tolerance, RoughTolerance);
            return Solve(options with { Eigenpairs = eigenpairs, Tolerance = tolerance });
        }
    }

    private Spectrum Solve(SpectrumOptions wanted)
    {
        Timed<Spectrum> solved = Timed.Run(() => Spectrum.SolveFrom(widest, matrix, wanted, execution));
        Seconds += solved.Seconds;
        Products += solved.Value.Products;
        if (widest is null || widest.Options.Eigenpairs <= wanted.Eigenpairs)
            widest = solved.Value;
        return solved.Value;
    }
}
