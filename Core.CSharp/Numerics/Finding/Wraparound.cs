namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Notices axes that wrap round though nobody said so. An eddy that crosses such a seam would seem torn in two. On a
/// wrapped axis many steps jump across nearly the whole range, and next to none across half of it; and the
/// positions fill the range, which a few wild ones or a shift of the frame do not.
/// </summary>
internal static class Wraparound
{
    /// <summary>
    /// As shares of the range: a step across the seam is longer than the first, and a middling one between.
    /// </summary>
    private const double AcrossSeam = 0.6;
    private const double Middling = 0.4;

    private const int FewestCrossings = 20;
    private const double MostMiddlingPerCrossing = 0.02;

    /// <summary>The range is filled if each of so many equal parts has this share of the mean count.</summary>
    private const int Parts = 16;
    private const double LeastFilling = 0.05;

    /// <summary>
    /// The periodic geometry that plainly Euclidean data shows, or null. A period is its axis's range.
    /// </summary>
    public static Geometry? Of(ISliceSource source, Execution execution)
    {
        if (source.Geometry.IsSphere || source.Geometry.Periods.Count > 0)
            return null;
        double[] periods = new double[source.Dimensions];
        new Workers(execution).For(periods.Length, (_, axis) =>
            periods[axis] = PeriodOf(source, axis, execution.Cancellation)
        );
        return periods.Any(period => period > 0) ? Geometry.Periodic(periods) : null;
    }

    /// <summary>What to tell of a geometry that was taken from the data.</summary>
    public static string Note(Geometry geometry, IReadOnlyList<string> coordinates)
    {
        IEnumerable<string> wrapped = coordinates.Where((_, axis) => geometry.Periods[axis] > 0);
        string periods = string.Join(' ', geometry.Periods.Select(period => Invariant($"{period:g6}")));
        string open = string.Join(' ', geometry.Periods.Select(_ => "0"));
        return $"Trajectories jump from one end of {string.Join(" and of ", wrapped)} to the other, so the data was "
            + $"taken to wrap round, as with --period {periods}. Give the periods to settle it, or --period {open} if "
            + "it does not wrap (withGeometry in a script).";
    }

    /// <summary>Zero for an open axis.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static double PeriodOf(ISliceSource source, int axis, CancellationToken cancellation)
    {
        (double least, double range) = Extent(source, axis, cancellation);
        if (!(range > 0))
            return 0;
        long[] filling = new long[Parts];
        int dimensions = source.Dimensions;
        double[] before = new double[source.Count];
        Array.Fill(before, double.NaN);
        long crossings = 0;
        long middling = 0;
        for (int time = 0; time < source.TimeCount; time++)
        {
            cancellation.ThrowIfCancellationRequested();
            using TimeSlice slice = source.Read(time);
            ReadOnlySpan<double> positions = slice.Positions;
            for (int trajectory = 0; trajectory < before.Length; trajectory++)
            {
                double now = positions[(trajectory * dimensions) + axis];
                double step = Math.Abs(now - before[trajectory]);
                if (step > AcrossSeam * range)
                    crossings++;
                else if (step > Middling * range)
                    middling++;
                before[trajectory] = now;
                if (!double.IsNaN(now))
                    filling[Math.Min(Parts - 1, (int)((now - least) / range * Parts))]++;
            }
        }

        bool jumps = crossings >= FewestCrossings && middling <= MostMiddlingPerCrossing * crossings;
        return jumps && filling.Min() >= LeastFilling * filling.Average() ? range : 0;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static (double Least, double Range) Extent(ISliceSource source, int axis, CancellationToken cancellation)
    {
        int dimensions = source.Dimensions;
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        for (int time = 0; time < source.TimeCount; time++)
        {
            cancellation.ThrowIfCancellationRequested();
            using TimeSlice slice = source.Read(time);
            ReadOnlySpan<double> positions = slice.Positions;
            for (int place = axis; place < positions.Length; place += dimensions)
            {
                least = double.MinNumber(least, positions[place]);
                greatest = double.MaxNumber(greatest, positions[place]);
            }
        }

        return (least, greatest - least);
    }
}
