namespace SpaceTimeDsl.Numerics;

/// <summary>Fixes what an eigenvalue leaves open about its vector: length, sign and phase.</summary>
internal static class VectorConvention
{
    /// <summary>Turns a complex vector's phase until its real and imaginary parts are orthogonal, the real the longer.</summary>
    public static void MakeOrthogonal(double[] real, double[] imaginary, Team team)
    {
        (double sin, double cos) = Math.SinCos(
            Math.Atan2(
                team.Sum(2 * Dense.Dot(real, imaginary)),
                team.Sum(Dense.Dot(real, real) - Dense.Dot(imaginary, imaginary))
            ) / 2
        );
        for (int row = 0; row < real.Length; row++)
        {
            (real[row], imaginary[row]) = (
                (cos * real[row]) + (sin * imaginary[row]),
                (cos * imaginary[row]) - (sin * real[row])
            );
        }
    }

    /// <summary>
    /// Scales to unit length, so that the first entry of at least 0.9 times the largest magnitude is positive. (In
    /// symmetric data, rounding would choose the very largest.) Returns the squared length before.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static double Normalise(double[] vector, Team team)
    {
        double squares = team.Sum(Dense.Dot(vector, vector)),
            largest = 0;
        foreach (double value in vector)
            largest = double.MaxNative(largest, Math.Abs(value));
        double least = 0.9 * team.Max(largest);
        int leader = 0;
        while (leader < vector.Length && Math.Abs(vector[leader]) < least)
            leader++;
        double scale = Math.CopySign(
            1 / Math.Sqrt(squares),
            Array.Find(team.Each(leader < vector.Length ? vector[leader] : 0), value => value != 0)
        );

        // Adding zero turns −0 into 0.
        foreach (ref double value in vector.AsSpan())
            value = (value * scale) + 0.0;
        return squares;
    }
}
