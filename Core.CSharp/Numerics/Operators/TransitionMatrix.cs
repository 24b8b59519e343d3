namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The space-time diffusion matrix Q or Q̃: sparse, stochastic and nearly symmetric, with a row and a column per
/// trajectory. Immutable. Its memory is freed once it is no longer reachable.
/// </summary>
public sealed class TransitionMatrix
{
    private TransitionMatrix(
        ISliceSource source,
        double eps,
        DiffusionOptions options,
        AssemblyPlan plan,
        MemoryBudget budget,
        Execution execution
    )
    {
        (Eps, Options, EstimatedPeakBytes) = (eps, options, plan.PeakBytes);
        Entries = DistributedMatrix.Assemble(
            source.Team,
            source.Count,
            plan.Nonzeros,
            (rows, share) => Assembler.Run(source, eps, options, rows, share, plan, budget, execution),
            budget,
            execution
        );
        NullSpace = NullSpace.OfStochastic(Entries.Components);
    }

    /// <summary>The kernel's scale ε.</summary>
    public double Eps { get; }

    /// <summary>The other settings that it was built with.</summary>
    public DiffusionOptions Options { get; }

    /// <summary>The number of rows, and of columns.</summary>
    public int Size => Rows.Columns;

    /// <summary>The number of entries that are not zero.</summary>
    public long Nonzeros => Entries.Nonzeros;

    /// <summary>The share of entries that are not zero.</summary>
    public double Density => Nonzeros / ((double)Size * Size);

    /// <summary>The size of each group of two or more connected trajectories, largest first. Each adds a copy of the eigenvalue 1.</summary>
    public IReadOnlyList<int> ComponentSizes => Connectivity.Sizes.AsReadOnly();

    /// <summary>The number of trajectories that never have a neighbour, or are never seen. They are left out of the spectrum.</summary>
    public int IsolatedCount => Size - Connectivity.ConnectedCount;

    /// <summary>The peak memory that was estimated for the whole job before assembly.</summary>
    public long EstimatedPeakBytes { get; }

    internal DistributedMatrix Entries { get; }

    /// <summary>The eigenvectors for the eigenvalue 1, which the eigensolver takes as known.</summary>
    internal NullSpace NullSpace { get; }

    /// <summary>Members that read these keep this object alive until they are done.</summary>
    internal SparseRows Rows => Entries.Rows;

    internal Halo Halo => Entries.Halo;

    internal Components Connectivity => Entries.Components;

    /// <summary>Builds the matrix, with the kernel exp(−d²/ε).</summary>
    /// <exception cref="MemoryLimitException">The job is estimated not to fit; thrown before any long work.</exception>
    public static TransitionMatrix Assemble(
        Trajectories trajectories,
        double eps,
        DiffusionOptions? options = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(trajectories);
        DiffusionOptions.RequireUsable(eps);
        (options, execution) = (options ?? new(), execution ?? Execution.Default);
        execution.Report(Stage.Assemble, 0);
        (AssemblyPlan plan, MemoryBudget budget) = AssemblyPlan.Fitting(trajectories, eps, options, execution);
        return Assemble(trajectories, eps, options, plan, budget, execution);
    }

    /// <summary>A copy of one row's nonzeros, by rising column.</summary>
    public (int[] Columns, double[] Values) Row(int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Size, nameof(row));
        ReadOnlySpan<Entry> entries = Rows[row];
        (int[] columns, double[] values) = (new int[entries.Length], new double[entries.Length]);
        for (int i = 0; i < entries.Length; i++)
            (columns[i], values[i]) = (entries[i].Column, entries[i].Value);
        GC.KeepAlive(this);
        Array.Sort(columns, values);
        return (columns, values);
    }

    /// <summary>Writes the product Q·vector. Both spans have <see cref="Size"/> items, and must not overlap.</summary>
    public unsafe void Multiply(ReadOnlySpan<double> vector, Span<double> product, Execution? execution = null)
    {
        if (vector.Length != Size || product.Length != Size || vector.Overlaps(product))
        {
            throw new ArgumentException(
                Invariant($"The vector and the product must each have {Size} items, and must not overlap.")
            );
        }

        fixed (
            double* input = vector,
                output = product
        )
        {
            double* x = input,
                y = output;
            Rows.ForBlocks(new Workers(execution ?? Execution.Default), block =>
                SparseProduct.OneVector(Rows, block, x, y)
            );
        }

        GC.KeepAlive(this);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{(Options.Operator == DiffusionOperator.Simplified ? "simplified" : "forward-backward")} operator at ε = {Eps:g6}: {Size:N0} × {Size:N0}, {Nonzeros:N0} nonzeros ({100 * Density:G3}%)"
        );

    /// <summary>For a matrix that no user has seen, and that is not used again.</summary>
    internal void FreeNow() => Entries.Dispose();

    internal static TransitionMatrix Assemble(
        ISliceSource source,
        double eps,
        DiffusionOptions options,
        AssemblyPlan plan,
        MemoryBudget budget,
        Execution execution
    ) => new(source, eps, options, plan, budget, execution);
}
