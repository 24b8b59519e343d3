using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The eigenvectors of Q for the eigenvalue 1 that are known in advance. A component is closed if the walk loses no
/// probability in it, and then its indicator vector is one. A stochastic matrix has only closed components; with an
/// absorbing boundary some or all of them leak, and the space may be empty.
/// </summary>
internal sealed class NullSpace
{
    /// <summary>The label of a row in a component that loses probability.</summary>
    public const int Leaking = -2;

    /// <summary>The label of a row with no neighbour. It takes no part: every eigenvector is zero on it.</summary>
    public const int Isolated = Components.Isolated;

    private NullSpace(int[] labels, int[] sizes, int connectedCount)
    {
        Labels = labels;
        Sizes = sizes;
        ConnectedCount = connectedCount;
    }

    /// <summary>Each row's closed component, or <see cref="Leaking"/> or <see cref="Isolated"/>.</summary>
    public int[] Labels { get; }

    /// <summary>The number of rows in each closed component, largest first.</summary>
    public int[] Sizes { get; }

    /// <summary>The number of rows that are not isolated, and so of eigenpairs.</summary>
    public int ConnectedCount { get; }

    public int Dimension => Sizes.Length;

    /// <summary>The number of eigenpairs that are not known in advance.</summary>
    public int Codimension => ConnectedCount - Dimension;

    /// <summary>Every row sums to 1, so every component is closed.</summary>
    public static NullSpace OfStochastic(Components components) =>
        new(components.Labels, components.Sizes, components.ConnectedCount);

    /// <summary>A component is closed if all its rows sum to 1, but for a loss that rounding explains.</summary>
    public static NullSpace OfSubstochastic(DistributedMatrix matrix, double negligibleLoss = PlainRows.RowSumRounding)
    {
        Components components = matrix.Components;
        double[] leakingRows = CountLeakingRows(matrix, negligibleLoss);
        int[] newLabels = new int[leakingRows.Length];
        List<int> sizes = [];
        for (int component = 0; component < newLabels.Length; component++)
        {
            bool isClosed = leakingRows[component] == 0;
            newLabels[component] = isClosed ? sizes.Count : Leaking;
            if (isClosed)
                sizes.Add(components.Sizes[component]);
        }

        int[] labels = Array.ConvertAll(components.Labels, label => label == Isolated ? Isolated : newLabels[label]);
        return new(labels, [.. sizes], components.ConnectedCount);
    }

    /// <summary>With the labels of only the rows that this process holds. The counts remain those of all.</summary>
    public NullSpace HeldPart(VectorSpace space) => new(space.HeldPart(Labels), Sizes, ConnectedCount);

    /// <summary>
    /// The first vectors of an orthogonal basis: the one that is 1 on all closed components, the paper's Ξ₁, and then
    /// for each component one that sets it against all the smaller ones.
    /// </summary>
    public double[][] Basis(int count)
    {
        double[][] basis = new double[count][];
        for (int vector = 0; vector < count; vector++)
            basis[vector] = vector == 0 ? Constant() : Contrast(vector - 1);
        return basis;
    }

    /// <summary>
    /// Q is not symmetric, so an eigenvector has a part in the null space, which the solver left out. If Ay = μy + c
    /// with c constant on each closed component, then y + c/μ is the eigenvector.
    /// </summary>
    /// <param name="constants">c, by component.</param>
    /// <param name="mu">The eigenvalue of A.</param>
    /// <param name="noise">What counts as zero in both.</param>
    /// <param name="real">The real part of y, to be completed.</param>
    /// <param name="imaginary">Its imaginary part, if it has one.</param>
    public void Restore(Complex[] constants, Complex mu, double noise, double[] real, double[]? imaginary)
    {
        var offsets = new Complex[Dimension];
        for (int component = 0; component < Dimension; component++)
        {
            // It is the length of c on the component that compares with the noise.
            double norm = Math.Sqrt(Sizes[component]);
            offsets[component] = SchurEigenvectors.Quotient(constants[component] * norm, mu, noise) / norm;
        }

        int[] labels = Labels;
        for (int row = 0; row < real.Length; row++)
        {
            if (labels[row] < 0)
                continue;
            real[row] += offsets[labels[row]].Real;
            imaginary?[row] += offsets[labels[row]].Imaginary;
        }
    }

    private static double[] CountLeakingRows(DistributedMatrix matrix, double negligibleLoss)
    {
        int[] labels = matrix.Space.HeldPart(matrix.Components.Labels);
        double[] counts = new double[matrix.Components.Sizes.Length];
        for (int row = 0; row < labels.Length; row++)
        {
            double sum = 0;
            foreach (ref readonly Entry entry in matrix.Rows[row])
                sum += entry.Value;
            if (labels[row] != Isolated && sum < 1 - negligibleLoss)
                counts[labels[row]]++;
        }

        matrix.Space.Sum(counts);
        GC.KeepAlive(matrix);
        return counts;
    }

    private double[] Constant() => Array.ConvertAll(Labels, label => label >= 0 ? 1.0 : 0);

    /// <summary>Constant on one component and on all later ones together, with the sum 0.</summary>
    private double[] Contrast(int component)
    {
        int ownRows = Sizes[component];
        int laterRows = Sizes.Skip(component + 1).Sum();
        double[] contrast = new double[Labels.Length];
        for (int row = 0; row < contrast.Length; row++)
        {
            if (Labels[row] == component)
                contrast[row] = laterRows;
            else if (Labels[row] > component)
                contrast[row] = -ownRows;
        }

        return contrast;
    }
}
