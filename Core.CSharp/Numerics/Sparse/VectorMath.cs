using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>Arithmetic on spans of doubles. The first span sets the length, and the second may be longer.</summary>
internal static class VectorMath
{
    /// <summary>target += scale · source.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        source = source[..target.Length];
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> sum = Vector.LoadUnsafe(in target[i]) + (scale * Vector.LoadUnsafe(in source[i]));
            sum.StoreUnsafe(ref target[i]);
        }

        for (; i < target.Length; i++)
            target[i] += scale * source[i];
    }

    [MethodImpl(Simd.FullyOptimised)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        right = right[..left.Length];
        Vector<double> sums = Vector<double>.Zero;
        int i = 0;
        for (; i <= left.Length - Vector<double>.Count; i += Vector<double>.Count)
            sums += Vector.LoadUnsafe(in left[i]) * Vector.LoadUnsafe(in right[i]);
        double sum = Vector.Sum(sums);
        for (; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    public static void Scale(Span<double> target, double scale)
    {
        foreach (ref double value in target)
            value *= scale;
    }

    public static void Normalise(Span<double> target) => Scale(target, 1 / Math.Sqrt(Dot(target, target)));

    /// <summary>x −= (x·u) u, for a unit vector u.</summary>
    public static void ProjectOut(Span<double> x, ReadOnlySpan<double> u) => AddScaled(x, -Dot(x, u), u);
}
