namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Tells whether trajectories go round a centre, without counting turns, which coarse time steps would alias. The
/// offset of one that goes round averages out over time. Offsets are taken in a frame that turns with the data as a
/// whole, so the answer is the same for every observer.
/// </summary>
internal sealed class Circulation
{
    private readonly Survey survey;

    /// <summary>Per slice, the rotation Rₜ that takes a row vector back to the first slice's bearings.</summary>
    private readonly Dense[] frames;

    public Circulation(Survey survey, Geometry geometry, Workers workers)
    {
        this.survey = survey;
        Paths paths = survey.Paths;
        frames = [.. Enumerable.Range(0, paths.SliceCount).Select(_ => Dense.Identity(paths.Dimensions))];

        // A periodic box cannot turn.
        if (paths.Periods.Any(double.IsFinite))
            return;
        workers.For(frames.Length - 1, (_, step) => frames[step + 1] = StepBack(paths, step + 1, geometry.IsSphere));
        for (int slice = 1; slice < frames.Length; slice++)
            frames[slice] *= frames[slice - 1];
    }

    /// <summary>
    /// The share of the offsets' mean square that averages out, 1 − Σ|⟨x⟩|²/Σ⟨|x|²⟩, over the most that a rotation
    /// about one axis can remove. It is 0 at rest, 0.6 after half a turn, and near 1 from a whole turn on.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    public double Of(ReadOnlySpan<int> trajectories, Course course)
    {
        Paths paths = survey.Paths;
        double[] offsets = new double[paths.Length];
        double[] sum = new double[paths.Dimensions];
        double squares = 0;
        double lasting = 0;
        foreach (int trajectory in trajectories)
        {
            for (int place = 0; place < offsets.Length; place += Simd.Width)
            {
                (int axis, int first) = Math.DivRem(place, Paths.Stride);
                paths.Offsets(course.Centre, paths[trajectory], axis, first).CopyTo(offsets, place);
            }

            int seen = SumInCommonFrame(offsets, sum, ref squares);
            lasting += VectorMath.Dot(sum, sum) / Math.Max(1, seen);
        }

        return (1 - (lasting / squares)) * survey.Dimensions / 2;
    }

    /// <summary>The rotation that best takes a slice onto the one before: the polar factor of Σ xₜᵀxₜ₋₁.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static Dense StepBack(Paths paths, int slice, bool isAboutOrigin)
    {
        int size = paths.Dimensions;
        int[] shared =
        [
            .. Enumerable
                .Range(0, paths.Count)
                .Where(each => paths.IsSeen(each, slice) && paths.IsSeen(each, slice - 1)),
        ];
        if (shared.Length <= size)
            return Dense.Identity(size);
        double[][] now = Coordinates(paths, shared, slice, isAboutOrigin);
        double[][] before = Coordinates(paths, shared, slice - 1, isAboutOrigin);
        var products = new Dense(size, size);
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
                products[row, column] = VectorMath.Dot(now[row], before[column]);
        }

        double largest = products.Entries.ToArray().Max(Math.Abs);
        if (largest == 0)
            return Dense.Identity(size);
        VectorMath.Scale(products.Entries, 1 / largest);
        VectorMath.Normalise(products.Entries);
        return PolarFactor.Of(products);
    }

    /// <summary>Axis × trajectory, from the trajectories' mean unless they turn about the origin.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static double[][] Coordinates(Paths paths, int[] trajectories, int slice, bool isAboutOrigin)
    {
        double[][] coordinates = new double[paths.Dimensions][];
        for (int axis = 0; axis < coordinates.Length; axis++)
        {
            int place = (axis * Paths.Stride) + slice;
            coordinates[axis] = Array.ConvertAll(trajectories, trajectory => paths[trajectory][place]);
            double mean = isAboutOrigin ? 0 : coordinates[axis].Average();
            foreach (ref double value in coordinates[axis].AsSpan())
                value -= mean;
        }

        return coordinates;
    }

    /// <summary>Writes Σₜ xₜRₜ, adds Σₜ|xₜ|² to the squares, and returns the number of slices in these sums.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private int SumInCommonFrame(double[] offsets, double[] sum, ref double squares)
    {
        Array.Clear(sum);
        int seen = 0;
        for (int slice = 0; slice < frames.Length; slice++)
        {
            if (double.IsNaN(offsets[slice]))
                continue;
            seen++;
            for (int axis = 0; axis < sum.Length; axis++)
            {
                double offset = offsets[(axis * Paths.Stride) + slice];
                squares += offset * offset;
                for (int target = 0; target < sum.Length; target++)
                    sum[target] += offset * frames[slice][axis, target];
            }
        }

        return seen;
    }
}
