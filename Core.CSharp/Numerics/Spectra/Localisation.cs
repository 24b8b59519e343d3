namespace SpaceTimeDsl.Numerics;

/// <summary>Finds eigenvectors that describe a few odd trajectories rather than a coherent set.</summary>
internal static class Localisation
{
    // A handful is at most so many trajectories, and at most this share of all.
    private const int Handful = 5;
    private const double HandfulShare = 0.02;

    public static bool IsHandful(double count, int all) => count <= Handful && count <= HandfulShare * all;

    /// <summary>
    /// The trajectory that an eigenvector is largest on, if its participation number 1/Σv⁴ is only a handful.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static int? Captor(Spectrum spectrum, int index)
    {
        ReadOnlySpan<double> vector = spectrum.Eigenvector(index);
        double fourthPowers = 0;
        int largest = 0;
        for (int row = 0; row < vector.Length; row++)
        {
            fourthPowers += vector[row] * vector[row] * vector[row] * vector[row];
            if (Math.Abs(vector[row]) > Math.Abs(vector[largest]))
                largest = row;
        }

        return IsHandful(1 / fourthPowers, spectrum.Connectivity.ConnectedCount) ? largest : null;
    }
}
