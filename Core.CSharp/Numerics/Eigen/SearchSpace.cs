namespace SpaceTimeDsl.Numerics;

/// <summary>
/// An orthonormal basis V outside the null space of A, its image AV, and the projection H = VᵀAV. Vectors come in
/// whole panels, so some are zero and take no part.
/// </summary>
internal sealed class SearchSpace(IMarkovOperator matrix, PanelAlgebra algebra, double tolerance)
{
    private const int Width = Panel.Width;

    /// <summary>The share of its squared length that a new vector must keep, once orthogonal, to count as new.</summary>
    private const double Independent = 1e-12;

    /// <summary>The most that new vectors may lack of being orthonormal, lest it show in the residuals.</summary>
    private readonly double allowedSkew = Math.Clamp(1e-3 * tolerance, 1e-14, 1e-10);

    private readonly List<Panel> basis = [];
    private readonly List<Panel> images = [];
    private List<int> live = [];
    private Dense projection = new(0, 0);

    public int Panels { get; private set; }

    /// <summary>The number of basis vectors that are not zero.</summary>
    public int Dimension => live.Count;

    /// <summary>The vectors that have been multiplied by A.</summary>
    public int Products { get; private set; }

    public Panel[] Basis(int count) => Take(basis, 0, count);

    public Panel[] Images(int count) => Take(images, 0, count);

    /// <summary>The panels after the basis, to be filled before <see cref="Extend"/>.</summary>
    public Panel[] Spare(int count) => Take(basis, Panels, count);

    /// <summary>A copy of H, on the vectors that are not zero.</summary>
    public Dense Projection()
    {
        var copy = new Dense(Dimension, Dimension);
        for (int row = 0; row < Dimension; row++)
        {
            for (int column = 0; column < Dimension; column++)
                copy[row, column] = projection[live[row], live[column]];
        }

        return copy;
    }

    /// <summary>Adds what is new in the spare panels to the basis.</summary>
    public void Extend(int count)
    {
        Panel[] fresh = Spare(count),
            freshImages = Take(images, Panels, count);
        int old = Panels * Width,
            all = old + (count * Width);
        List<int> added = Orthonormalise(fresh);
        for (int panel = 0; panel < count; panel++)
            matrix.Apply(fresh[panel], freshImages[panel]);
        projection = projection.Resized(all, all);
        projection.Paste(0, old, algebra.InnerProducts(Basis(Panels + count), freshImages));
        if (Panels > 0)
            projection.Paste(old, 0, algebra.InnerProducts(fresh, Images(Panels)));
        live.AddRange(added.ConvertAll(vector => old + vector));
        Panels += count;
        Products += added.Count;
    }

    /// <summary>Replaces the basis by some orthonormal combinations of it, given as rows.</summary>
    public void Restart(Dense combinations)
    {
        int panels = Workers.Chunks(combinations.Rows, Width);
        var coefficients = new Dense(Panels * Width, panels * Width);
        for (int vector = 0; vector < combinations.Rows; vector++)
        {
            for (int term = 0; term < Dimension; term++)
                coefficients[live[term], vector] = combinations[vector, term];
        }

        algebra.Combine(Basis(Panels), coefficients, Basis(panels));
        algebra.Combine(Images(Panels), coefficients, Images(panels));
        projection = coefficients.Transposed() * projection * coefficients;
        live = [.. Enumerable.Range(0, combinations.Rows)];
        Panels = panels;
    }

    private Panel[] Take(List<Panel> panels, int first, int count)
    {
        while (panels.Count < first + count)
            panels.Add(algebra.NewPanel());
        return [.. panels.GetRange(first, count)];
    }

    /// <summary>
    /// Dependent vectors become zero; returns the others. The outcome is always measured, since each pass magnifies
    /// whatever the basis already lacks of being orthonormal, and over the iterations that would compound.
    /// </summary>
    private List<int> Orthonormalise(Panel[] fresh)
    {
        const int MostUpdates = 4;
        Panel[] all = Basis(Panels + fresh.Length);
        List<int> kept = [];
        for (int updates = 0; updates < MostUpdates; updates++)
        {
            Array.ForEach(fresh, panel => algebra.Deflate(panel));
            Dense products = algebra.InnerProducts(fresh, all);
            if (updates > 0 && Skew(products, kept) <= allowedSkew)
                break;
            algebra.Combine(all, GramSchmidt(products, kept).Transposed(), fresh);
        }

        return kept;
    }

    private double Skew(Dense products, List<int> kept)
    {
        double largest = 0;
        foreach (int vector in kept)
        {
            for (int other = 0; other < products.Columns; other++)
            {
                largest = Math.Max(
                    largest,
                    Math.Abs(products[vector, other] - (other == (Panels * Width) + vector ? 1 : 0))
                );
            }
        }

        return largest;
    }

    /// <summary>
    /// Works on the inner products alone (Cholesky QR). A row of those holds a new vector's products with all vectors,
    /// and a row of the result the combination of all that it becomes.
    /// </summary>
    private Dense GramSchmidt(Dense products, List<int> kept)
    {
        int old = Panels * Width;
        var combinations = new Dense(products.Rows, products.Columns);
        kept.Clear();
        for (int vector = 0; vector < products.Rows; vector++)
        {
            Span<double> combination = combinations[vector];
            double length = products[vector, old + vector],
                left = length - Dense.Dot(products[vector][..old], products[vector]);
            Dense.AddScaled(combination[..old], -1, products[vector]);
            combination[old + vector] = 1;
            foreach (int earlier in kept)
            {
                double overlap = Dense.Dot(combinations[earlier], products[vector]);
                Dense.AddScaled(combination, -overlap, combinations[earlier]);
                left -= overlap * overlap;
            }

            bool isNew = left > Independent * length && length > 1e-200;
            Dense.Scale(combination, isNew ? 1 / Math.Sqrt(left) : 0);
            if (isNew)
                kept.Add(vector);
        }

        return combinations;
    }
}
