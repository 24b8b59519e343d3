namespace SpaceTimeDsl.Numerics;

/// <summary>The eigenpairs of largest real part of a transition matrix, every copy of a repeated eigenvalue included. Immutable.</summary>
public sealed class Spectrum
{
    private readonly Eigenpairs pairs;

    internal Spectrum(
        Eigenpairs pairs,
        Components connectivity,
        double eps,
        SpectrumOptions options,
        RowShare? share = null
    )
    {
        (this.pairs, Connectivity, Eps, Options, Share) = (
            pairs,
            connectivity,
            eps,
            options,
            share ?? RowShare.Even(Team.Alone, connectivity.Labels.Length)
        );
        GeneratorEigenvalues = Array
            .ConvertAll(pairs.Values, value => Generator.Eigenvalue(value.Real, eps))
            .AsReadOnly();
        Eigenvalues = Array.ConvertAll(pairs.Values, value => value.Real).AsReadOnly();
        ImaginaryParts = Array.ConvertAll(pairs.Values, value => value.Imaginary).AsReadOnly();
    }

    /// <summary>The settings that it was solved with.</summary>
    public SpectrumOptions Options { get; }

    /// <summary>The operator's scale ε.</summary>
    public double Eps { get; }

    /// <summary>The number of eigenpairs.</summary>
    public int Count => pairs.Values.Length;

    /// <summary>The length of an eigenvector: the number of trajectories.</summary>
    public int Size => Connectivity.Labels.Length;

    /// <summary>The real parts, descending from 1.</summary>
    public IReadOnlyList<double> Eigenvalues { get; }

    /// <summary>The real parts of the eigenvalues of the generator L = (Q − I)/ε, descending from 0.</summary>
    public IReadOnlyList<double> GeneratorEigenvalues { get; }

    /// <summary>Where the spectrum has gaps, which suggest numbers of sets.</summary>
    public SpectralGap Gap => field ??= new(Eigenvalues, Connectivity.Sizes, Options.Tolerance);

    /// <summary>The imaginary parts: 0, but for complex pairs, whose positive one comes first.</summary>
    public IReadOnlyList<double> ImaginaryParts { get; }

    /// <summary>‖Qv − λv‖ for each unit eigenvector, from a fresh product; for a pair, that of its complex eigenvector.</summary>
    public IReadOnlyList<double> Residuals => pairs.Residuals.AsReadOnly();

    /// <summary>The number of vectors that were multiplied by Q in double precision.</summary>
    public int Products => pairs.Products;

    internal Components Connectivity { get; }

    /// <summary>The rows of the eigenvectors that this process holds.</summary>
    internal RowShare Share { get; }

    /// <summary>Solves for the leading eigenpairs.</summary>
    /// <exception cref="ComputationException">The residuals did not reach the tolerance.</exception>
    public static Spectrum Solve(TransitionMatrix matrix, SpectrumOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        (options, execution) = (options ?? new(), execution ?? Execution.Default);
        if (matrix.Connectivity.ConnectedCount == 0)
        {
            throw new InputException(
                Invariant(
                    $"At ε = {matrix.Eps:g6} no two trajectories are ever neighbours, so there is no spectrum. Use a larger ε, and check that trajectories share their times."
                )
            );
        }

        try
        {
            return Solve(
                matrix.Rows,
                matrix.Halo,
                matrix.Connectivity,
                matrix.Entries.Weights,
                matrix.Eps,
                matrix.Entries.HeldBytes,
                options,
                execution
            );
        }
        finally
        {
            GC.KeepAlive(matrix);
        }
    }

    /// <summary>
    /// An eigenvector of unit length; index 0 is the constant Ξ₁. It is zero on isolated trajectories. A complex pair
    /// gives an orthogonal real basis of its plane. The first entry within 10% of the largest magnitude is positive.
    /// </summary>
    public ReadOnlySpan<double> Eigenvector(int index) => pairs.Vectors[index];

    /// <summary>The first few eigenpairs.</summary>
    public Spectrum Leading(int count) =>
        count >= Count
            ? this
            : new(
                pairs.First((Options with { Eigenpairs = count }).Eigenpairs),
                Connectivity,
                Eps,
                Options with
                {
                    Eigenpairs = count,
                },
                Share
            );

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join(
            ' ',
            pairs.Values.Select(value =>
                Invariant(
                    $"{value.Real:0.######}{(value.Imaginary == 0 ? "" : Invariant($"{value.Imaginary:+0.0e0;-0.0e0}i"))}"
                )
            )
        );

    internal static Spectrum Solve(
        SparseRows rows,
        Halo halo,
        Components connectivity,
        double[] weights,
        double eps,
        long heldBytes,
        SpectrumOptions options,
        Execution execution
    )
    {
        execution.Report(Stage.Eigenpairs, 0);
        int count = Math.Min(options.Eigenpairs, connectivity.ConnectedCount);
        double needed = halo.Share.Team.Max(
            heldBytes + Eigenpairs.BytesToSolve(rows.Count, halo.Ghosts.Length, rows.CountNonzeros(), count)
        );
        using var arena = new NativeArena(
            MemoryBudget.Require(
                execution,
                needed,
                Invariant($"Finding {count} eigenpairs"),
                "Ask for fewer, or raise the limit.",
                heldBytes
            )
        );
        var matrix = new SparseMarkovOperator(rows, halo, connectivity, weights, new Workers(execution), arena);
        Eigenpairs pairs = Eigenpairs.Leading(matrix, count, options, execution, arena);
        execution.Report(Stage.Eigenpairs, 1);
        return new(pairs, connectivity, eps, options, halo.Share);
    }

    /// <summary>With whole eigenvectors on the root, and empty ones on the other ranks.</summary>
    internal Spectrum OnRoot() =>
        new(
            pairs with
            {
                Vectors = Array.ConvertAll(pairs.Vectors, Share.Team.JoinedOnRoot),
            },
            Connectivity,
            Eps,
            Options
        );
}
