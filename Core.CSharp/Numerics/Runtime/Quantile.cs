namespace SpaceTimeDsl.Numerics;

/// <summary>Order statistics of the values that are not NaN; NaN if there are none.</summary>
internal static class Quantile
{
    public static double Median(IEnumerable<double> values) => Of(values, 0.5);

    /// <summary>The value with this share of the others below it, interpolated between neighbours.</summary>
    public static double Of(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);

        // NaN sorts first.
        ReadOnlySpan<double> known = sorted.AsSpan(Array.FindLastIndex(sorted, double.IsNaN) + 1);
        if (known.IsEmpty)
            return double.NaN;
        double place = share * (known.Length - 1);
        double below = known[(int)Math.Floor(place)];
        double above = known[(int)Math.Ceiling(place)];
        return below == above ? below : double.Lerp(below, above, place % 1);
    }

    public static double LowerMedian(double[] values) => Lower(values, 0.5);

    /// <summary>
    /// The lower of those neighbours, which is one of the values. None may be NaN, and they are sorted in place.
    /// </summary>
    public static double Lower(double[] values, double share)
    {
        Array.Sort(values);
        return values.Length > 0 ? values[(int)(share * (values.Length - 1))] : double.NaN;
    }
}
