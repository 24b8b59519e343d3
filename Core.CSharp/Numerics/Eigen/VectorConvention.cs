namespace SpaceTimeDsl.Numerics;

/// <summary>Fixes what an eigenvalue leaves open about its vector: length, sign and phase.</summary>
internal static class VectorConvention
{
    /// <summary>
    /// The first entry with this share of the largest magnitude sets the sign. In symmetric data, rounding would
    /// choose the very largest.
    /// </summary>
    private const double NearlyLargest = 0.9;

    /// <summary>
    /// Multiplies u + iv by exp(−iθ), with tan 2θ = 2u·v / (u·u − v·v). That makes u and v orthogonal, and u the
    /// longer.
    /// </summary>
    public static void MakeOrthogonal(double[] real, double[] imaginary, VectorSpace space)
    {
        double twiceOverlap = 2 * space.Dot(real, imaginary);
        double excess = space.Sum(VectorMath.Dot(real, real) - VectorMath.Dot(imaginary, imaginary));
        (double sin, double cos) = Math.SinCos(Math.Atan2(twiceOverlap, excess) / 2);
        for (int row = 0; row < real.Length; row++)
        {
            double u = real[row];
            double v = imaginary[row];
            real[row] = (cos * u) + (sin * v);
            imaginary[row] = (cos * v) - (sin * u);
        }
    }

    /// <summary>Scales to unit length, as in the paper, and fixes the sign. Returns the former ‖v‖².</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static double Normalise(double[] vector, VectorSpace space)
    {
        double squaredLength = space.Dot(vector, vector);
        double largest = 0;
        foreach (double value in vector)
            largest = double.MaxNative(largest, Math.Abs(value));
        double leader = space.FirstReaching(vector, NearlyLargest * space.Max(largest));
        double scale = Math.CopySign(1 / Math.Sqrt(squaredLength), leader);

        // Adding zero turns −0 into 0.
        foreach (ref double value in vector.AsSpan())
            value = (value * scale) + 0.0;
        return squaredLength;
    }
}
