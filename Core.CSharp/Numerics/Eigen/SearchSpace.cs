namespace SpaceTimeDsl.Numerics;

/// <summary>
/// An orthonormal basis V outside the null space of A, its image AV, and the projection H = VᵀAV. Every transpose
/// here is that of the weighted inner product. Vectors come in whole panels, so some are zero and take no part.
/// </summary>
internal sealed class SearchSpace(IMarkovOperator matrix, PanelAlgebra algebra, double tolerance)
{
    private const int Width = Panel.Width;

    /// <summary>The share of its squared length that a vector must keep, once orthogonal, to count as new.</summary>
    private const double Independent = 1e-12;

    private const double LeastSquaredLength = 1e-200;
    private const int MostOrthonormalisations = 4;

    // What new vectors may lack of being orthonormal, lest it show in the residuals.
    private const double SkewPerTolerance = 1e-3;
    private const double LeastAllowedSkew = 1e-14;
    private const double MostAllowedSkew = 1e-10;

    private readonly double allowedSkew = Math.Clamp(SkewPerTolerance * tolerance, LeastAllowedSkew, MostAllowedSkew);
    private readonly List<Panel> basis = [];
    private readonly List<Panel> images = [];

    /// <summary>The basis vectors that are not zero.</summary>
    private List<int> live = [];
    private Dense projection = new(0, 0);

    /// <summary>The panels that the basis takes up.</summary>
    private int usedPanels;

    /// <summary>The number of basis vectors that are not zero.</summary>
    public int Dimension => live.Count;

    /// <summary>The vectors that have been multiplied by A.</summary>
    public int Products { get; private set; }

    public Panel[] Basis(int count) => Take(basis, 0, count);

    public Panel[] Images(int count) => Take(images, 0, count);

    /// <summary>The panels after the basis, to be filled before <see cref="Extend"/>.</summary>
    public Panel[] Spare(int count) => Take(basis, usedPanels, count);

    /// <summary>The first panel after the basis, and that for its image. Neither holds anything yet.</summary>
    public PanelPair NextPair() => new(Spare(1)[0], Take(images, usedPanels, 1)[0]);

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

    /// <summary>V ← [V N], where N is an orthonormal basis of what is new in the spare panels.</summary>
    public void Extend(int count)
    {
        Panel[] fresh = Spare(count);
        Panel[] freshImages = Take(images, usedPanels, count);
        List<int> added = Orthonormalise(fresh);
        for (int panel = 0; panel < count; panel++)
            matrix.Apply(fresh[panel], freshImages[panel]);

        // H ← [H VᵀAN; NᵀAV NᵀAN].
        int old = usedPanels * Width;
        int all = old + (count * Width);
        projection = projection.Resized(all, all);
        projection.Paste(0, old, algebra.InnerProducts(Basis(usedPanels + count), freshImages));
        if (usedPanels > 0)
            projection.Paste(old, 0, algebra.InnerProducts(fresh, Images(usedPanels)));
        live.AddRange(added.ConvertAll(vector => old + vector));
        usedPanels += count;
        Products += added.Count;
    }

    /// <summary>V ← VC, AV ← (AV)C and H ← CᵀHC, for an orthonormal C whose columns are given as rows.</summary>
    public void Restart(Dense combinations)
    {
        int panels = Panel.CountFor(combinations.Rows);
        var coefficients = new Dense(usedPanels * Width, panels * Width);
        for (int vector = 0; vector < combinations.Rows; vector++)
        {
            for (int term = 0; term < Dimension; term++)
                coefficients[live[term], vector] = combinations[vector, term];
        }

        algebra.Combine(Basis(usedPanels), coefficients, Basis(panels));
        algebra.Combine(Images(usedPanels), coefficients, Images(panels));
        projection = coefficients.Transposed() * projection * coefficients;
        live = [.. Enumerable.Range(0, combinations.Rows)];
        usedPanels = panels;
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
        Panel[] all = Basis(usedPanels + fresh.Length);
        List<int> kept = [];
        for (int pass = 0; pass < MostOrthonormalisations; pass++)
        {
            foreach (Panel panel in fresh)
                algebra.Deflate(panel);

            // G = Nᵀ[V N], which is [0 I] once N is orthonormal to V and in itself.
            Dense products = algebra.InnerProducts(fresh, all);
            if (pass > 0 && Skew(products, kept) <= allowedSkew)
                break;

            // N ← [V N]C.
            (Dense combinations, kept) = GramSchmidt(products);
            algebra.Combine(all, combinations.Transposed(), fresh);
        }

        return kept;
    }

    /// <summary>The largest entry of G − [0 I], in the rows of the vectors that were kept.</summary>
    private double Skew(Dense products, List<int> kept)
    {
        double largest = 0;
        foreach (int vector in kept)
        {
            int itself = (usedPanels * Width) + vector;
            for (int other = 0; other < products.Columns; other++)
            {
                double expected = other == itself ? 1 : 0;
                largest = Math.Max(largest, Math.Abs(products[vector, other] - expected));
            }
        }

        return largest;
    }

    /// <summary>
    /// Works on the inner products G alone (Cholesky QR). A row of those holds a new vector's products with all
    /// vectors, and a row of the result the combination of all that it becomes. Also lists the independent vectors.
    /// </summary>
    private (Dense Combinations, List<int> Kept) GramSchmidt(Dense products)
    {
        int old = usedPanels * Width;
        var combinations = new Dense(products.Rows, products.Columns);
        List<int> kept = [];
        for (int vector = 0; vector < products.Rows; vector++)
        {
            // n ← n − V(Vᵀn), which leaves the squared length nᵀn − ‖Vᵀn‖².
            Span<double> combination = combinations[vector];
            Span<double> overlapsWithBasis = products[vector][..old];
            VectorMath.AddScaled(combination[..old], -1, overlapsWithBasis);
            combination[old + vector] = 1;
            double squaredLength = products[vector, old + vector];
            double squaredRest = squaredLength - VectorMath.Dot(overlapsWithBasis, overlapsWithBasis);

            // n ← n − q(qᵀn) for each earlier new vector q = [V N]c, where qᵀn = c · (n's row of G).
            foreach (int earlier in kept)
            {
                double overlap = VectorMath.Dot(combinations[earlier], products[vector]);
                VectorMath.AddScaled(combination, -overlap, combinations[earlier]);
                squaredRest -= overlap * overlap;
            }

            // n ← n/‖n‖, or 0 if only rounding is left of it.
            bool isNew = squaredRest > Independent * squaredLength && squaredLength > LeastSquaredLength;
            VectorMath.Scale(combination, isNew ? 1 / Math.Sqrt(squaredRest) : 0);
            if (isNew)
                kept.Add(vector);
        }

        return (combinations, kept);
    }
}
