namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The paper's L, which approximates the dynamic Laplacian (the remark at equation 3.15):
/// <code>
/// L = (Q − I)/ε
/// </code>
/// It has the eigenvectors of Q, so it is never built.
/// </summary>
internal static class Generator
{
    public static double Eigenvalue(double eigenvalueOfQ, double eps) => (eigenvalueOfQ - 1) / eps;
}
