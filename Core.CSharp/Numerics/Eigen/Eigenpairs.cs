using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>Eigenpairs of a stochastic matrix, by falling real part, with residuals measured on the finished vectors.</summary>
/// <param name="Values">Eigenvalues of Q.</param>
/// <param name="Vectors">Unit vectors; a complex pair has an orthogonal real basis of its plane.</param>
/// <param name="Residuals">‖Qv − λv‖ / ‖v‖, for a pair that of the complex vector.</param>
/// <param name="Products">The vectors that were multiplied by Q, outside the preconditioner.</param>
internal sealed record Eigenpairs(Complex[] Values, double[][] Vectors, double[] Residuals, int Products)
{
    private const int Width = Panel.Width;

    /// <summary>The eigenvalue 1 has one copy per component, all known in advance; the rest are found outside their span.</summary>
    public static Eigenpairs Leading(
        IMarkovOperator matrix,
        int count,
        SpectrumOptions options,
        Execution execution,
        NativeArena arena
    )
    {
        double[][] known = NullSpace.Basis(matrix.Components, Math.Min(count, matrix.Components.Sizes.Length));
        var ones = new Complex[known.Length];
        Array.Fill(ones, 1);
        var workers = new Workers(execution);
        if (known.Length == count)
        {
            return Measured(
                matrix,
                ones,
                known,
                0,
                new Panel(matrix.Size, arena),
                new Panel(matrix.Size, arena),
                workers
            );
        }

        var algebra = new PanelAlgebra(matrix, workers, arena);
        var solver = new BlockDavidson(matrix, algebra, count - known.Length, options, execution);

        // The solver judges Schur vectors in a weighted norm, so now and then the eigenvectors need a little more.
        for (double tolerance = 0.7 * options.Tolerance; ; tolerance /= 4)
        {
            solver.Converge(tolerance);
            (Panel input, Panel output) = solver.LendScratch();
            (Complex[] values, double[][] vectors) = FromSchur(
                matrix,
                algebra,
                solver,
                count - known.Length,
                Math.Max(tolerance / 4, 1e-15),
                output,
                workers
            );
            Eigenpairs found = Measured(
                    matrix,
                    [.. ones, .. values],
                    [.. known, .. vectors],
                    solver.Products,
                    input,
                    output,
                    workers
                )
                .First(count);
            if (found.Residuals.All(residual => residual <= options.Tolerance))
                return found;
            if (tolerance < 1e-15)
                throw solver.NotConverged(found.Residuals.Max(), options.Tolerance);
        }
    }

    /// <summary>The search space and its image, the multigrid levels, the results, ghosts with their messages, and the dense projected problems.</summary>
    public static double BytesToSolve(int size, double ghosts, double nonzeros, int eigenpairs)
    {
        double block = (double)Panel.Width * BlockDavidson.PanelsPerBlock(eigenpairs - 1);
        return (size * ((6 * 8 * block) + (8.0 * eigenpairs) + 280))
            + (450 * ghosts)
            + (0.15 * 12 * nonzeros)
            + (8 * 8 * Math.Pow(Math.Min(size, 3 * block), 2));
    }

    public Eigenpairs First(int count) => new(Values[..count], Vectors[..count], Residuals[..count], Products);

    private static (Complex[] Values, double[][] Vectors) FromSchur(
        IMarkovOperator matrix,
        PanelAlgebra algebra,
        BlockDavidson solver,
        int count,
        double noise,
        Panel scratch,
        Workers workers
    )
    {
        (Complex[] gaps, Dense combinations) = SchurEigenvectors.Leading(solver.Schur, count, noise);
        double[][] vectors = new double[gaps.Length][];
        for (int first = 0; first < gaps.Length; first += Width)
        {
            var columns = new Dense(combinations.Rows, Width);
            for (int row = 0; row < columns.Rows; row++)
                combinations[row].Slice(first, Width).CopyTo(columns[row]);
            algebra.Combine(solver.Vectors, columns, [scratch]);
            for (int vector = first; vector < Math.Min(gaps.Length, first + Width); vector++)
                vectors[vector] = GC.AllocateUninitializedArray<double>(matrix.Size);
            algebra.ForRows(
                (start, end) => Unpack(scratch, vectors.AsSpan(first, Math.Min(Width, gaps.Length - first)), start, end)
            );
        }

        Dense drift = MeansByComponent(algebra, solver.Images, matrix.Components.Sizes.Length) * combinations;
        workers.For(gaps.Length, (_, vector) =>
        {
            if (gaps[vector].Imaginary < 0)
                return;
            double[]? imaginary = gaps[vector].Imaginary > 0 ? vectors[vector + 1] : null;
            var means = new Complex[drift.Rows];
            for (int component = 0; component < means.Length; component++)
                means[component] = new(drift[component, vector], imaginary is null ? 0 : drift[component, vector + 1]);
            NullSpace.Restore(matrix.Components, means, gaps[vector], noise, vectors[vector], imaginary);
        });
        return (Array.ConvertAll(gaps, gap => new Complex(1 - gap.Real, gap.Imaginary)), vectors);
    }

    private static Dense MeansByComponent(PanelAlgebra algebra, Panel[] panels, int components)
    {
        var all = new Dense(components, panels.Length * Width);
        for (int panel = 0; panel < panels.Length; panel++)
        {
            double[] means = algebra.ComponentMeans(panels[panel]);
            for (int component = 0; component < components; component++)
                means.AsSpan(component * Width, Width).CopyTo(all[component][(panel * Width)..]);
        }

        return all;
    }

    /// <summary>Puts the vectors in their final form, then multiplies them afresh.</summary>
    private static Eigenpairs Measured(
        IMarkovOperator matrix,
        Complex[] values,
        double[][] vectors,
        int products,
        Panel input,
        Panel output,
        Workers workers
    )
    {
        // Ranks must sum in the same order, so in a team the vectors take turns.
        Team team = matrix.Share.Team;
        Workers perVector = team.IsAlone ? workers : new(1, workers.Cancellation);
        double[] residuals = new double[values.Length];
        perVector.For(values.Length, (_, vector) =>
        {
            if (values[vector].Imaginary > 0)
                VectorConvention.MakeOrthogonal(vectors[vector], vectors[vector + 1], team);
        });
        for (int first = 0, count; first < values.Length; first += count)
        {
            count = Math.Min(Width, values.Length - first);
            count -= values[first + count - 1].Imaginary > 0 ? 1 : 0;
            workers.ForRanges(matrix.Size, 4096, (start, end) => Pack(vectors.AsSpan(first, count), input, start, end));
            matrix.Apply(input, output);
            SquaredResiduals(input, output, matrix.Size, values.AsSpan(first, count), residuals.AsSpan(first, count));
        }

        team.Sum(residuals);
        double[] squares = new double[values.Length];
        perVector.For(values.Length, (_, vector) =>
            squares[vector] = VectorConvention.Normalise(vectors[vector], team)
        );
        double Relative(int vector, int partner) =>
            Math.Sqrt((residuals[vector] + residuals[partner]) / (squares[vector] + squares[partner]));
        return new(
            values,
            vectors,
            [.. Enumerable.Range(0, values.Length).Select(i => Relative(i, i + Math.Sign(values[i].Imaginary)))],
            products + values.Length
        );
    }

    /// <summary>With μ = 1 − Re λ + i|Im λ|, a pair's columns u and v satisfy A(u + iv) = μ(u + iv).</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static void SquaredResiduals(
        Panel vectors,
        Panel images,
        int length,
        ReadOnlySpan<Complex> values,
        Span<double> squares
    )
    {
        for (int row = 0; row < length; row++)
        {
            for (int vector = 0; vector < values.Length; vector++)
            {
                Complex value = values[vector];
                double residual = images[row, vector] - ((1 - value.Real) * vectors[row, vector]);
                if (value.Imaginary != 0)
                    residual += value.Imaginary * vectors[row, vector + Math.Sign(value.Imaginary)];
                squares[vector] += residual * residual;
            }
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void Pack(ReadOnlySpan<double[]> vectors, Panel panel, int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            for (int vector = 0; vector < Width; vector++)
                panel[row, vector] = vector < vectors.Length ? vectors[vector][row] : 0;
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void Unpack(Panel panel, ReadOnlySpan<double[]> vectors, int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            for (int vector = 0; vector < vectors.Length; vector++)
                vectors[vector][row] = panel[row, vector];
        }
    }
}
