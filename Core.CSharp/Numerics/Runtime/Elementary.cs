namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Vector elementary functions, by range reduction and Taylor polynomials. They are as accurate as the built-in ones
/// on their stated ranges, and faster because they inline and have no special cases.
/// </summary>
internal static class Elementary
{
    /// <summary>Adding 1.5·2⁵² rounds a number to an integer and leaves that integer in the low bits.</summary>
    private const double Rounding = 6755399441055744.0;

    /// <summary>e⁻ˣ for 0 ≤ x ≤ 700, as 2ⁿ eʳ with |r| ≤ ln 2 / 2.</summary>
    [MethodImpl(Simd.Inline)]
    public static Lanes ExpOfNegative(Lanes x)
    {
        Lanes shifted = Horner(x, Vector512.Create(-1.4426950408889634), Rounding),
            n = shifted - Vector512.Create(Rounding);
        Lanes r = Vector512.MultiplyAddEstimate(n, Vector512.Create(-0.6931471803691238), -x);
        r = Vector512.MultiplyAddEstimate(n, Vector512.Create(-1.9082149292705877e-10), r);
        Lanes sum = Horner(
            Horner(Horner(Vector512.Create(1.0 / 479001600), r, 1.0 / 39916800), r, 1.0 / 3628800),
            r,
            1.0 / 362880
        );
        sum = Horner(Horner(Horner(Horner(sum, r, 1.0 / 40320), r, 1.0 / 5040), r, 1.0 / 720), r, 1.0 / 120);
        sum = Horner(Horner(Horner(Horner(Horner(sum, r, 1.0 / 24), r, 1.0 / 6), r, 0.5), r, 1), r, 1);
        return (sum.AsInt64() + (shifted.AsInt64() << 52)).AsDouble();
    }

    /// <summary>sin πx and cos πx for |x| &lt; 2⁵⁰, from x = n/2 + r with |r| ≤ ¼.</summary>
    [MethodImpl(Simd.Inline | Simd.FullyOptimised)]
    public static void SinCosPi(Lanes x, out Lanes sin, out Lanes cos)
    {
        Lanes shifted = Horner(x, Vector512.Create(2.0), Rounding);
        Lanes r =
                Math.PI
                * Vector512.MultiplyAddEstimate(shifted - Vector512.Create(Rounding), Vector512.Create(-0.5), x),
            r2 = r * r;
        Lanes odd = Horner(
            Horner(Horner(Vector512.Create(-1.0 / 1307674368000), r2, 1.0 / 6227020800), r2, -1.0 / 39916800),
            r2,
            1.0 / 362880
        );
        odd = r * Horner(Horner(Horner(Horner(odd, r2, -1.0 / 5040), r2, 1.0 / 120), r2, -1.0 / 6), r2, 1);
        Lanes even = Horner(
            Horner(Horner(Vector512.Create(1.0 / 20922789888000), r2, -1.0 / 87178291200), r2, 1.0 / 479001600),
            r2,
            -1.0 / 3628800
        );
        even = Horner(
            Horner(Horner(Horner(Horner(even, r2, 1.0 / 40320), r2, -1.0 / 720), r2, 1.0 / 24), r2, -0.5),
            r2,
            1
        );

        // Bit 0 of n swaps sine and cosine; bit 1 of n, and of n + 1, gives their signs.
        Vector512<long> n = shifted.AsInt64(),
            one = Vector512<long>.One;
        Lanes swap = (odd ^ even) & (-(n & one)).AsDouble();
        sin = odd ^ swap ^ ((n >>> 1) << 63).AsDouble();
        cos = even ^ swap ^ (((n + one) >>> 1) << 63).AsDouble();
    }

    [MethodImpl(Simd.Inline)]
    private static Lanes Horner(Lanes sum, Lanes x, double coefficient) =>
        Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(coefficient));
}
