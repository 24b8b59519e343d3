using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>The eigenvectors of Q for the eigenvalue 1: those that are constant on each component.</summary>
internal sealed record NullSpace(Components Components)
{
    /// <summary>Every row sums to 1, so every component has the eigenvalue 1.</summary>
    public static NullSpace OfStochastic(Components components) => new(components);

    /// <summary>Orthogonal vectors: the constant, then one for each component that sets it against all the smaller ones.</summary>
    public static double[][] Basis(Components components, int count)
    {
        double[][] basis = new double[count][];
        for (int vector = 0, remaining = components.ConnectedCount; vector < count; vector++)
        {
            int own = vector - 1,
                size = vector == 0 ? 0 : components.Sizes[own];
            remaining -= size;
            basis[vector] = Array.ConvertAll(components.Labels, label => label < 0 || label < own ? 0.0
                : vector == 0 ? 1
                : label == own ? remaining
                : -size);
        }

        return basis;
    }

    /// <summary>
    /// Q is not symmetric, so an eigenvector has a part in the null space, which the solver left out. If Ay = μy + c
    /// with c constant on each component, then y + c/μ is the eigenvector.
    /// </summary>
    public static void Restore(
        Components components,
        Complex[] means,
        Complex gap,
        double noise,
        double[] real,
        double[]? imaginary
    )
    {
        var offsets = new Complex[means.Length];
        for (int component = 0; component < means.Length; component++)
        {
            double norm = Math.Sqrt(components.Sizes[component]);
            offsets[component] = SchurEigenvectors.Quotient(means[component] * norm, gap, noise) / norm;
        }

        for (int row = 0; row < real.Length; row++)
        {
            if (components.Labels[row] < 0)
                continue;
            real[row] += offsets[components.Labels[row]].Real;
            imaginary?[row] += offsets[components.Labels[row]].Imaginary;
        }
    }
}
