using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>The pass that every set of trajectories goes through, so that kernels can trust their input.</summary>
internal static class PositionCheck
{
    private const int TrajectoriesPerTask = 2048;

    /// <summary>
    /// Rejects impossible coordinates, makes a partly missing position wholly NaN, and counts each trajectory's
    /// positions.
    /// </summary>
    public static int[] CountSeen(PositionStore store, TrajectoryDescription description, Workers workers)
    {
        Geometry geometry = description.Geometry;
        int dimensions = store.Dimensions;
        int heldSlices = store.Deal.HeldBefore(store.TimeCount);
        int[] seen = new int[store.Count];
        Array.Fill(seen, heldSlices);
        workers.ForRanges(store.Count, TrajectoriesPerTask, (start, end) =>
        {
            for (int place = 0; place < heldSlices; place++)
            {
                int time = store.Deal.TimeAt(place);
                Span<double> slice = store[time];
                if (IsPlainlyFine(slice[(start * dimensions)..(end * dimensions)], geometry))
                    continue;
                for (int trajectory = start; trajectory < end; trajectory++)
                {
                    Span<double> position = slice.Slice(trajectory * dimensions, dimensions);
                    if (geometry.Objection(position, out bool isMissing) is string objection)
                        throw new Fault(trajectory, time, objection).ToException(description);
                    if (isMissing)
                    {
                        position.Fill(double.NaN);
                        seen[trajectory]--;
                    }
                }
            }
        });
        return store.Deal.OverAllSlices(seen);
    }

    /// <summary>Rejects coordinates that are impossible under another description, a slice at a time.</summary>
    public static void RequireFit(ISliceSource source, TrajectoryDescription description, Workers workers)
    {
        var faults = new Fault?[source.Deal.HeldBefore(source.TimeCount)];
        workers.For(faults.Length, (_, place) =>
            faults[place] = FirstFault(source, source.Deal.TimeAt(place), description.Geometry)
        );

        // The one that CountSeen would meet first.
        Fault? first = faults.OfType<Fault>().MinBy(fault => fault.Trajectory / TrajectoriesPerTask);
        if (first is not null)
            throw first.ToException(description);
    }

    private static Fault? FirstFault(ISliceSource source, int time, Geometry geometry)
    {
        using TimeSlice slice = source.Read(time);
        ReadOnlySpan<double> positions = slice.Positions;
        if (IsPlainlyFine(positions, geometry))
            return null;
        int count = source.Count;
        int dimensions = source.Dimensions;
        for (int trajectory = 0; trajectory < count; trajectory++)
        {
            if (geometry.Objection(positions.Slice(trajectory * dimensions, dimensions), out _) is string objection)
                return new(trajectory, time, objection);
        }

        return null;
    }

    /// <summary>A quick test for the usual case: one bound for all axes, and nothing missing or beyond it.</summary>
    private static bool IsPlainlyFine(ReadOnlySpan<double> positions, Geometry geometry) =>
        !geometry.IsSphere && AllWithin(positions, geometry.LargestMagnitude(0));

    [MethodImpl(Simd.FullyOptimised)]
    private static bool AllWithin(ReadOnlySpan<double> values, double magnitude)
    {
        Vector<long> within = Vector<long>.AllBitsSet;
        while (values.Length >= Vector<double>.Count)
        {
            within &= Vector.LessThanOrEqual(Vector.Abs(new Vector<double>(values)), new Vector<double>(magnitude));
            values = values[Vector<double>.Count..];
        }

        bool all = within == Vector<long>.AllBitsSet;
        foreach (double value in values)
            all &= Math.Abs(value) <= magnitude;
        return all;
    }

    private sealed record Fault(int Trajectory, int Time, string Objection)
    {
        public InputException ToException(TrajectoryDescription description) =>
            new(Invariant($"Trajectory {description.IdOf(Trajectory)}, time {description.Times![Time]}: {Objection}"));
    }
}
