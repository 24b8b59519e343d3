using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>Eigenvectors of a quasi-triangular matrix, by back substitution.</summary>
internal static class SchurEigenvectors
{
    /// <summary>Eigenvalues within this many times the noise of each other count as copies of one.</summary>
    private const double NoisesApart = 100;

    private const double LeastDenominator = 1e-30;

    /// <summary>A vector is rescaled once an entry passes this, so that the noise stays a fair measure.</summary>
    private const double LargestEntry = 1e3;

    /// <summary>
    /// The first eigenvalues, a pair never being split, and their eigenvectors as columns; a pair has its real part in
    /// one column and its imaginary part in the next. Couplings below <paramref name="noise"/> between eigenvalues
    /// that are as close count as zero, so that copies of a repeated eigenvalue get orthogonal vectors.
    /// </summary>
    public static (Complex[] Values, Dense Vectors) Leading(Dense schur, int count, double noise)
    {
        Dense t = WithoutNoisePairs(schur, noise);
        var vectors = new Dense(t.Rows, t.Rows);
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
    public static Complex Quotient(Complex numerator, Complex denominator, double noise)
    {
        if (numerator.Magnitude <= noise && denominator.Magnitude <= NoisesApart * noise)
            return 0;
        return numerator / (denominator.Magnitude < LeastDenominator ? LeastDenominator : denominator);
    }

    /// <summary>A copy in which 2 × 2 blocks that only noise holds together are split.</summary>
    private static Dense WithoutNoisePairs(Dense schur, double noise)
    {
        Dense t = schur.Resized(schur.Rows, schur.Rows);
        for (int row = 0; row + 1 < t.Rows; row++)
        {
            if (Math.Abs(t[row + 1, row]) <= noise && Math.Abs(t[row, row + 1]) <= noise)
                t[row + 1, row] = 0;
        }

        return t;
    }

    /// <summary>Solves (μI − T)y = 0 upwards from the block of μ, below which y is zero.</summary>
    private static Complex[] BackSubstitute(Dense t, int at, Complex mu, double noise)
    {
        var y = new Complex[at + RealSchur.BlockSize(t, at)];
        y[at] = 1;
        if (y.Length > at + 1)
        {
            // In the block [a b; c d], a + by = μ and c + dy = μy. The one with the larger coupling is safer.
            double b = t[at, at + 1];
            double c = t[at + 1, at];
            y[at + 1] = Math.Abs(b) > Math.Abs(c) ? (mu - t[at, at]) / b : c / (mu - t[at + 1, at + 1]);
        }

        Normalise(y);
        int row = at;
        while (row > 0)
        {
            bool isPairAbove = row >= 2 && t[row - 1, row - 2] != 0;
            row -= isPairAbove ? 2 : 1;
            if (isPairAbove)
                SolvePair(t, row, mu, noise, y);
            else
                y[row] = Quotient(KnownTerms(t, row, y), mu - t[row, row], noise);
            if (y[row].Magnitude > LargestEntry)
                Normalise(y);
        }

        Normalise(y);
        return y;
    }

    /// <summary>Σ T(row, j) y(j) to the right of the diagonal. Entries of y that are not yet known are zero.</summary>
    private static Complex KnownTerms(Dense t, int row, Complex[] y)
    {
        Complex sum = 0;
        for (int column = row + 1; column < y.Length; column++)
            sum += t[row, column] * y[column];
        return sum;
    }

    /// <summary>
    /// Cramer's rule for two entries of y, on [a −b; −c d] y = the known terms, where that matrix is μI less the block
    /// at a row. All is scaled so that the quotients compare with the noise.
    /// </summary>
    private static void SolvePair(Dense t, int row, Complex mu, double noise, Complex[] y)
    {
        Complex upper = KnownTerms(t, row, y);
        Complex lower = KnownTerms(t, row + 1, y);
        Complex a = mu - t[row, row];
        double b = t[row, row + 1];
        double c = t[row + 1, row];
        Complex d = mu - t[row + 1, row + 1];
        double scale = a.Magnitude + d.Magnitude + Math.Abs(b) + Math.Abs(c);
        Complex determinant = ((a * d) - (b * c)) / scale;
        y[row] = Quotient(((d * upper) + (b * lower)) / scale, determinant, noise);
        y[row + 1] = Quotient(((c * upper) + (a * lower)) / scale, determinant, noise);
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
