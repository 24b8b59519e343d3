using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>The one pass that every set of trajectories goes through, so that kernels can trust their input.</summary>
internal static class PositionCheck
{
    private const int TrajectoriesPerTask = 2048;

    /// <summary>Rejects impossible coordinates, makes a partly missing position wholly NaN, and counts each trajectory's positions.</summary>
    public static int[] CountSeen(
        PositionStore positions,
        Geometry geometry,
        Workers workers,
        Func<int, int, string> place
    )
    {
        int dimensions = positions.Dimensions;
        int[] seen = new int[positions.Count];
        Team team = positions.Team;
        Array.Fill(seen, Workers.Chunks(positions.TimeCount - team.Rank, team.Size));
        workers.ForRanges(positions.Count, TrajectoriesPerTask, (start, end) =>
        {
            for (int time = team.Rank; time < positions.TimeCount; time += team.Size)
            {
                Span<double> slice = positions[time];
                if (
                    !geometry.IsSphere
                    && AllWithin(slice[(start * dimensions)..(end * dimensions)], geometry.LargestMagnitude(0))
                )
                {
                    continue;
                }

                for (int i = start; i < end; i++)
                {
                    Span<double> position = slice.Slice(i * dimensions, dimensions);
                    bool missing = false;
                    for (int axis = 0; axis < dimensions; axis++)
                    {
                        missing |= double.IsNaN(position[axis]);
                        if (Math.Abs(position[axis]) > geometry.LargestMagnitude(axis))
                            throw new InputException($"{place(i, time)}: {geometry.Objection(axis, position[axis])}");
                    }

                    if (missing)
                    {
                        position.Fill(double.NaN);
                        seen[i]--;
                    }
                }
            }
        });
        if (team.IsAlone)
            return seen;
        double[] totals = Array.ConvertAll(seen, count => (double)count);
        team.Sum(totals);
        return Array.ConvertAll(totals, count => (int)count);
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static bool AllWithin(ReadOnlySpan<double> values, double magnitude)
    {
        Vector<long> within = Vector<long>.AllBitsSet;
        for (; values.Length >= Vector<double>.Count; values = values[Vector<double>.Count..])
            within &= Vector.LessThanOrEqual(Vector.Abs(new Vector<double>(values)), new Vector<double>(magnitude));
        bool all = within == Vector<long>.AllBitsSet;
        foreach (double value in values)
            all &= Math.Abs(value) <= magnitude;
        return all;
    }
}
