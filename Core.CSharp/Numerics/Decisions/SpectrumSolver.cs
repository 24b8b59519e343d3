namespace SpaceTimeDsl.Numerics;

/// <summary>Where the eigenpairs behind a verdict come from.</summary>
internal interface ISpectrumSource
{
    /// <summary>At least this many eigenpairs, if they can be had, and the time of the solve that found them.</summary>
    Timed<Spectrum> WithAtLeast(int eigenpairs);
}

/// <summary>The spectrum of a result whose matrix is gone, so that no more eigenpairs can be had.</summary>
internal sealed class FixedSpectrum(Timed<Spectrum> spectrum) : ISpectrumSource
{
    public Timed<Spectrum> WithAtLeast(int eigenpairs) => spectrum;
}

/// <summary>Solves for a matrix's eigenpairs when they are first needed, and keeps the widest solve.</summary>
internal sealed class SpectrumSolver(TransitionMatrix matrix, SpectrumOptions options, Execution execution)
    : ISpectrumSource
{
    private readonly Lock gate = new();
    private Timed<Spectrum>? widest;

    public Timed<Spectrum> WithAtLeast(int eigenpairs)
    {
        int count = Math.Max(eigenpairs, options.Eigenpairs);
        lock (gate)
        {
            if (widest is null || widest.Value.Options.Eigenpairs < count)
                widest = Timed.Run(() => Spectrum.Solve(matrix, options with { Eigenpairs = count }, execution));
            return widest with { Value = widest.Value.Leading(count) };
        }
    }
}
