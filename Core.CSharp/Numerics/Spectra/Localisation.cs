namespace SpaceTimeDsl.Numerics;

/// <summary>Tells what describes a few odd trajectories from what may be a coherent set.</summary>
internal static class Localisation
{
    // A handful is fewer than so many trajectories, and at most this share of the largest group.
    private const int FewestInSet = 10;
    private const double HandfulShare = 0.1;

    public static bool IsHandful(double count, double largestGroup) =>
        count < FewestInSet && count <= HandfulShare * largestGroup;

    /// <summary>Per eigenvector v, how many trajectories it lives on: its participation number 1/Σv⁴.</summary>
    public static double[] Participations(Spectrum spectrum)
    {
        double[] sums = new double[spectrum.Count];
        for (int index = 0; index < sums.Length; index++)
            sums[index] = SumOfFourthPowers(spectrum.Eigenvector(index));
        spectrum.Space.Sum(sums);
        return Array.ConvertAll(sums, sum => 1 / sum);
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static double SumOfFourthPowers(ReadOnlySpan<double> vector)
    {
        double sum = 0;
        foreach (double entry in vector)
            sum += entry * entry * entry * entry;
        return sum;
    }
}
