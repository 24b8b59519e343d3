using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The eigenpairs of largest real part of a transition matrix, every copy of a repeated eigenvalue included. Immutable.
/// </summary>
public sealed class Spectrum
{
    private readonly Eigenpairs pairs;

    internal Spectrum(
        Eigenpairs pairs,
        Components connectivity,
        double eps,
        SpectrumOptions options,
        VectorSpace? space = null,
        int[]? closedSizes = null
    )
    {
        this.pairs = pairs;
        Connectivity = connectivity;
        ClosedSizes = closedSizes ?? connectivity.Sizes;
        Eps = eps;
        Options = options;
        Space = space ?? VectorSpace.Whole(connectivity.Labels.Length);
        Eigenvalues = Array.ConvertAll(pairs.Values, value => value.Real).AsReadOnly();
        GeneratorEigenvalues = Eigenvalues.Select(value => Generator.Eigenvalue(value, eps)).ToArray().AsReadOnly();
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

    /// <summary>The real parts, descending from 1; from less, if a boundary absorbs.</summary>
    public IReadOnlyList<double> Eigenvalues { get; }

    /// <summary>The real parts of the eigenvalues of the generator L = (Q − I)/ε, in the same order.</summary>
    public IReadOnlyList<double> GeneratorEigenvalues { get; }

    /// <summary>
    /// Where the spectrum has gaps, which suggest numbers of sets. <see cref="Solve"/> judges them by the eigenvalues
    /// alone; in the spectrum of a <see cref="Verdict"/> they are judged against the data too.
    /// </summary>
    public SpectralGap Gap => JudgedGap ?? (field ??= new(Eigenvalues, ClosedSizes, Options.Tolerance));

    /// <summary>The imaginary parts: 0, but for complex pairs, whose positive one comes first.</summary>
    public IReadOnlyList<double> ImaginaryParts { get; }

    /// <summary>
    /// ‖Qv − λv‖ for each unit eigenvector, from a fresh product; for a pair, that of its complex eigenvector.
    /// </summary>
    public IReadOnlyList<double> Residuals => pairs.Residuals.AsReadOnly();

    /// <summary>The number of vectors that were multiplied by Q in double precision, in all solves so far.</summary>
    public int Products => pairs.Products;

    internal Components Connectivity { get; }

    /// <summary>
    /// The sizes of the components that lose no probability, largest first: all of them, unless a boundary absorbs.
    /// </summary>
    internal int[] ClosedSizes { get; }

    /// <summary>How many eigenvalues are 1 by construction. With an absorbing boundary there may be none.</summary>
    internal int UnitEigenvalues => ClosedSizes.Length;

    /// <summary>The index of the first eigenvector that is not constant: 1, or 0 if probability is absorbed.</summary>
    internal int FirstVarying => UnitEigenvalues == Connectivity.Sizes.Length ? 1 : 0;

    /// <summary>The space of the eigenvectors, which says what part of them this process holds.</summary>
    internal VectorSpace Space { get; }

    private SpectralGap? JudgedGap { get; init; }

    /// <summary>Solves for the leading eigenpairs.</summary>
    /// <exception cref="ComputationException">The residuals did not reach the tolerance.</exception>
    public static Spectrum Solve(TransitionMatrix matrix, SpectrumOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return SolveFrom(null, matrix, options ?? new(), execution ?? Execution.Default);
    }

    /// <summary>
    /// An eigenvector of unit length; index 0 is Ξ₁, which is constant unless a boundary absorbs. It is zero on
    /// isolated trajectories. A complex pair gives an orthogonal real basis of its plane. The first entry within 10% of
    /// the largest magnitude is positive.
    /// </summary>
    public ReadOnlySpan<double> Eigenvector(int index) => pairs.Vectors[index];

    /// <summary>The first few eigenpairs.</summary>
    public Spectrum Leading(int count)
    {
        if (count >= Count)
            return this;

        // The options check the count.
        SpectrumOptions options = Options with { Eigenpairs = count };
        return new(pairs.First(count), Connectivity, Eps, options, Space, ClosedSizes);
    }

    /// <inheritdoc/>
    public override string ToString() => string.Join(' ', pairs.Values.Select(Describe));

    /// <summary>Starts from an earlier spectrum of the same matrix, if there is one.</summary>
    internal static Spectrum SolveFrom(
        Spectrum? earlier,
        TransitionMatrix matrix,
        SpectrumOptions options,
        Execution execution
    )
    {
        DistributedMatrix entries = matrix.Entries;
        if (entries.Components.ConnectedCount == 0)
        {
            throw new InputException(
                Invariant($"At ε = {matrix.Eps:g6} no two trajectories are ever neighbours, so there is no spectrum. ")
                    + "Use a larger ε, and check that trajectories share their times."
            );
        }

        bool hasOnlyDiagonal = entries.Nonzeros == entries.Size;
        if (hasOnlyDiagonal)
        {
            throw new InputException(
                Invariant($"At ε = {matrix.Eps:g6} every jump between two trajectories starts or ends by the edge of ")
                    + "the data, and is absorbed. Use a reflecting boundary, another ε or more trajectories."
            );
        }

        Eigenpairs pairs = Eigensolver.Leading(entries, matrix.NullSpace, options, execution, earlier?.pairs.Vectors);
        return new(pairs, entries.Components, matrix.Eps, options, entries.Space, matrix.NullSpace.Sizes);
    }

    /// <summary>With whole eigenvectors in the process that writes the results, and empty ones in any other.</summary>
    internal Spectrum OnRoot()
    {
        double[][] vectors = Array.ConvertAll(pairs.Vectors, Space.GatherForOutput);
        return new(pairs with { Vectors = vectors }, Connectivity, Eps, Options, closedSizes: ClosedSizes)
        {
            JudgedGap = JudgedGap,
        };
    }

    internal Spectrum WithGap(SpectralGap gap) =>
        new(pairs, Connectivity, Eps, Options, Space, ClosedSizes) { JudgedGap = gap };

    internal Spectrum WithProducts(int products) =>
        new(pairs with { Products = products }, Connectivity, Eps, Options, Space, ClosedSizes)
        {
            JudgedGap = JudgedGap,
        };

    /// <summary>To find sets from: only some eigenpairs, and with some trajectories counted as isolated.</summary>
    internal Spectrum Restricted(int[] eigenpairs, int[] leftOut, int[] closedSizes)
    {
        if (eigenpairs.Length == Count && leftOut.Length == 0)
            return this;

        int[] labels = [.. Connectivity.Labels];
        int[] sizes = [.. Connectivity.Sizes];
        foreach (int trajectory in leftOut)
        {
            sizes[labels[trajectory]]--;
            labels[trajectory] = Components.Isolated;
        }

        T[] Chosen<T>(T[] all) => Array.ConvertAll(eigenpairs, index => all[index]);
        var chosen = new Eigenpairs(Chosen(pairs.Values), Chosen(pairs.Vectors), Chosen(pairs.Residuals), Products);
        var remaining = new Components(labels, Array.FindAll(sizes, size => size > 0));
        return new(chosen, remaining, Eps, Options, Space, closedSizes);
    }

    private static string Describe(Complex value)
    {
        string real = Invariant($"{value.Real:0.######}");
        return value.Imaginary == 0 ? real : Invariant($"{real}{value.Imaginary:+0.0e0;-0.0e0}i");
    }
}
