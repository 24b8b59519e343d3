using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// H = Z T Zᵀ with Z orthogonal and T upper triangular but for a 2 × 2 block per complex pair. Householder reduction
/// and Francis's double-shift iteration, as in Golub and Van Loan, Matrix Computations, §7.4–7.5.
/// </summary>
internal sealed partial class RealSchur
{
    private const double Roundoff = 2.3e-16;
    private const int MostStepsPerEigenvalue = 200;

    private readonly int size;
    private readonly double norm;
    private readonly double[] scratch;

    /// <summary>Overwrites the matrix with T.</summary>
    public RealSchur(Dense matrix, CancellationToken cancellation)
    {
        (T, size) = (matrix, matrix.Rows);
        Vectors = Dense.Identity(size);
        scratch = new double[size];
        for (int row = 0; row < size; row++)
            norm = Math.Max(norm, Math.Sqrt(Dense.Dot(T[row], T[row])));
        ReduceToHessenberg(cancellation);
        Iterate(cancellation);
    }

    public Dense T { get; }

    /// <summary>Zᵀ: a Schur vector in each row.</summary>
    public Dense Vectors { get; }

    /// <summary>The size, 1 or 2, of the diagonal block that starts at a row.</summary>
    public static int BlockSize(Dense t, int row) => row + 1 < t.Rows && t[row + 1, row] != 0 ? 2 : 1;

    /// <summary>The eigenvalue of the block that starts at a row; of a pair, the one above the real axis.</summary>
    public static Complex Eigenvalue(Dense t, int row) =>
        BlockSize(t, row) == 1
            ? t[row, row]
            : new Complex((t[row, row] + t[row + 1, row + 1]) / 2, Math.Sqrt(Math.Max(0, -Discriminant(t, row))));

    private static double Discriminant(Dense t, int row)
    {
        double half = (t[row, row] - t[row + 1, row + 1]) / 2;
        return (half * half) + (t[row, row + 1] * t[row + 1, row]);
    }

    /// <summary>Turns x into the unit v for which (I − 2vvᵀ)x lies along the first axis; false if it does already.</summary>
    private static bool MakeReflector(Span<double> x)
    {
        double tail = 0;
        for (int i = 1; i < x.Length; i++)
            tail += x[i] * x[i];
        if (tail < 1e-290)
            return false;
        x[0] += Math.CopySign(Math.Sqrt(tail + (x[0] * x[0])), x[0]);
        Dense.Scale(x, 1 / Math.Sqrt(tail + (x[0] * x[0])));
        return true;
    }

    private void ReduceToHessenberg(CancellationToken cancellation)
    {
        double[] column = new double[size];
        for (int k = 0; k < size - 2; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> v = column.AsSpan(k + 1);
            for (int i = 0; i < v.Length; i++)
                v[i] = T[k + 1 + i, k];
            if (MakeReflector(v))
                Reflect(v, k + 1, k, size);
            for (int i = k + 2; i < size; i++)
                T[i, k] = 0;
        }
    }

    private void Iterate(CancellationToken cancellation)
    {
        for (int last = size - 1, steps = 0; last > 0; )
        {
            int first = last;
            while (first > 0 && Math.Abs(T[first, first - 1]) > Roundoff * norm)
                first--;
            if (first > 0)
                T[first, first - 1] = 0;
            if (last - first < 2)
            {
                if (first < last)
                    SplitIfReal(first);
                (last, steps) = (first - 1, 0);
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            if (++steps > MostStepsPerEigenvalue)
                throw new ComputationException("The eigensolver's dense iteration did not converge. Try another seed.");
            FrancisStep(first, last, exceptional: steps % 10 == 0);
        }
    }

    private void FrancisStep(int first, int last, bool exceptional)
    {
        // The shifts are the eigenvalues of [a b; c d]; now and then an arbitrary pair breaks a cycle.
        double a = T[last - 1, last - 1],
            d = T[last, last],
            bc = T[last - 1, last] * T[last, last - 1];
        if (exceptional)
        {
            double kick = Math.Abs(T[last, last - 1]) + Math.Abs(T[last - 1, last - 2]);
            (a, d, bc) = (d + (0.75 * kick), d + (0.75 * kick), -0.4375 * kick * kick);
        }

        // Differences come first, so that a tight cluster of eigenvalues does not cancel to noise.
        double top = T[first, first],
            below = T[first + 1, first];
        Span<double> bulge =
        [
            ((((top - a) * (top - d)) - bc) / below) + T[first, first + 1],
            (top - a) + (T[first + 1, first + 1] - d),
            T[first + 2, first + 1],
        ];
        for (int k = first; k < last; k++)
        {
            Span<double> v = bulge[..Math.Min(3, last - k + 1)];
            for (int i = 0; k > first && i < v.Length; i++)
                v[i] = T[k + i, k - 1];
            if (MakeReflector(v))
                Reflect(v, k, Math.Max(first, k - 1), Math.Min(last, k + 3) + 1);
            for (int i = 1; k > first && i < v.Length; i++)
                T[k + i, k - 1] = 0;
        }
    }

    /// <summary>Makes a 2 × 2 block triangular if its eigenvalues are real.</summary>
    private void SplitIfReal(int row)
    {
        double discriminant = Discriminant(T, row),
            half = (T[row, row] - T[row + 1, row + 1]) / 2;
        if (discriminant < 0)
            return;
        Span<double> eigenvector = [half + Math.CopySign(Math.Sqrt(discriminant), half), T[row + 1, row]];
        if (MakeReflector(eigenvector))
            Reflect(eigenvector, row, row, row + 2);
        T[row + 1, row] = 0;
    }

    /// <summary>Applies I − 2vvᵀ on both sides of T, where T is not known to be zero, and to the Schur vectors.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Reflect(ReadOnlySpan<double> v, int at, int firstColumn, int endRow)
    {
        ReflectRows(T, v, at, firstColumn);
        ReflectRows(Vectors, v, at, 0);
        for (int row = 0; row < endRow; row++)
        {
            Span<double> part = T[row].Slice(at, v.Length);
            double twice = 0;
            for (int i = 0; i < part.Length; i++)
                twice += 2 * v[i] * part[i];
            for (int i = 0; i < part.Length; i++)
                part[i] -= twice * v[i];
        }
    }

    private void ReflectRows(Dense matrix, ReadOnlySpan<double> v, int at, int firstColumn)
    {
        Span<double> projection = scratch.AsSpan(firstColumn);
        projection.Clear();
        for (int i = 0; i < v.Length; i++)
            Dense.AddScaled(projection, v[i], matrix[at + i][firstColumn..]);
        for (int i = 0; i < v.Length; i++)
            Dense.AddScaled(matrix[at + i][firstColumn..], -2 * v[i], projection);
    }
}
