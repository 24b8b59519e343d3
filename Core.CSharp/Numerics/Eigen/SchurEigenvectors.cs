using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>Eigenvectors of a quasi-triangular matrix, by back substitution.</summary>
internal static class SchurEigenvectors
{
    /// <summary>
    /// The first eigenvalues, a pair never being split, and their eigenvectors as columns; a pair has its real part in
    /// one column and its imaginary part in the next. Couplings below <paramref name="noise"/> between eigenvalues
    /// that are as close count as zero, so that copies of a repeated eigenvalue get orthogonal vectors.
    /// </summary>
    public static (Complex[] Values, Dense Vectors) Leading(Dense schur, int count, double noise)
    {
        Dense t = schur.Resized(schur.Rows, schur.Rows),
            vectors = new(t.Rows, t.Rows);
        for (int row = 0; row + 1 < t.Rows; row++)
        {
            if (Math.Abs(t[row + 1, row]) <= noise && Math.Abs(t[row, row + 1]) <= noise)
                t[row + 1, row] = 0;
        }

        List<Complex> values = [];
        while (values.Count < count)
        {
            int at = values.Count;
            Complex value = RealSchur.Eigenvalue(t, at);
            bool isPair = RealSchur.BlockSize(t, at) == 2;
            Complex[] vector = BackSubstitute(t, at, value, noise);
            for (int row = 0; row < vector.Length; row++)
            {
                vectors[row, at] = vector[row].Real;
                if (isPair)
                    vectors[row, at + 1] = vector[row].Imaginary;
            }

            values.Add(value);
            if (isPair)
                values.Add(Complex.Conjugate(value));
        }

        return ([.. values], vectors);
    }

    /// <summary>numerator / denominator, or 0 where both are noise.</summary>
    public static Complex Quotient(Complex numerator, Complex denominator, double noise) =>
        numerator.Magnitude <= noise && denominator.Magnitude <= 100 * noise
            ? 0
            : numerator / (denominator.Magnitude < 1e-30 ? 1e-30 : denominator);

    private static Complex[] BackSubstitute(Dense t, int at, Complex value, double noise)
    {
        var y = new Complex[at + RealSchur.BlockSize(t, at)];
        y[at] = 1;
        if (y.Length > at + 1)
        {
            y[at + 1] =
                Math.Abs(t[at, at + 1]) > Math.Abs(t[at + 1, at])
                    ? (value - t[at, at]) / t[at, at + 1]
                    : t[at + 1, at] / (value - t[at + 1, at + 1]);
        }

        Normalise(y);

        Complex Known(int row)
        {
            Complex sum = 0;
            for (int column = row + 1; column < y.Length; column++)
                sum += t[row, column] * y[column];
            return sum;
        }

        for (int row = at - 1; row >= 0; row--)
        {
            if (row == 0 || t[row, row - 1] == 0)
            {
                y[row] = Quotient(Known(row), value - t[row, row], noise);
            }
            else
            {
                // Cramer's rule on (value − block) y = known, scaled so that the quotients compare with the noise.
                Complex lower = Known(row--),
                    upper = Known(row),
                    a = value - t[row, row],
                    d = value - t[row + 1, row + 1];
                double b = t[row, row + 1],
                    c = t[row + 1, row],
                    scale = a.Magnitude + d.Magnitude + Math.Abs(b) + Math.Abs(c);
                Complex determinant = ((a * d) - (b * c)) / scale;
                y[row] = Quotient(((d * upper) + (b * lower)) / scale, determinant, noise);
                y[row + 1] = Quotient(((c * upper) + (a * lower)) / scale, determinant, noise);
            }

            if (y[row].Magnitude > 1e3)
                Normalise(y);
        }

        Normalise(y);
        return y;
    }

    private static void Normalise(Complex[] vector)
    {
        double squares = 0;
        foreach (Complex item in vector)
            squares += (item.Real * item.Real) + (item.Imaginary * item.Imaginary);
        foreach (ref Complex item in vector.AsSpan())
            item /= Math.Sqrt(squares);
    }
}
