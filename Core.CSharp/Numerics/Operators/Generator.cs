namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The paper's L, which approximates the dynamic Laplacian (the remark at equation 3.15):
/// <code>
/// L = (Q − I)/ε
/// </code>
/// It has the eigenvectors of Q, so the solver never builds it.
/// </summary>
internal static class Generator
{
    public static double EntryAt(int row, int column, double entryOfQ, double eps) =>
        (row == column ? entryOfQ - 1 : entryOfQ) / eps;

    public static double Eigenvalue(double eigenvalueOfQ, double eps) => (eigenvalueOfQ - 1) / eps;
}
