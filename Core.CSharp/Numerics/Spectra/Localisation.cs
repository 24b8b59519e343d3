namespace SpaceTimeDsl.Numerics;

/// <summary>Finds eigenvectors that describe a few odd trajectories rather than a coherent set.</summary>
internal static class Localisation
{
    private const int Handful = 5;

    public static bool IsHandful(double count, int all) => count <= Handful && count <= 0.02 * all;

    /// <summary>The trajectory that an eigenvector is largest on, if its participation number 1/Σv⁴ is only a handful.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static int? Captor(Spectrum spectrum, int index)
    {
        ReadOnlySpan<double> vector = spectrum.Eigenvector(index);
        double fourthPowers = 0;
        int largest = 0;
        for (int row = 0; row < vector.Length; row++)
        {
            fourthPowers += vector[row] * vector[row] * vector[row] * vector[row];
            largest = Math.Abs(vector[row]) > Math.Abs(vector[largest]) ? row : largest;
        }

        return IsHandful(1 / fourthPowers, spectrum.Connectivity.ConnectedCount) ? largest : null;
    }
}
