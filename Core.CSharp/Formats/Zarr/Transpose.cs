namespace SpaceTimeDsl.Formats;

/// <summary>Puts the elements of a chunk back in C order, after its axes were permuted.</summary>
internal static class Transpose
{
    public static byte[] UndoFortranOrder(byte[] stored, long[] shape, int elementSize) =>
        Undo(stored, shape, [.. Axes(shape.Length).Reverse()], elementSize);

    public static bool IsPermutation(long[] order, int axisCount) => order.Order().SequenceEqual(Axes(axisCount));

    /// <summary>Axis i of the stored elements is axis order[i] of the shape.</summary>
    public static byte[] Undo(byte[] stored, long[] shape, long[] order, int elementSize)
    {
        if (stored.Length != Limits.ChunkLength(shape, elementSize))
            throw new InvalidDataException("A chunk does not have the size that is declared.");

        // For each stored axis: its length, how far a step along it moves in the target, and the position on it.
        long[] lengths = Array.ConvertAll(order, axis => shape[axis]);
        long[] strides = Array.ConvertAll(order, axis => Limits.Count(shape.AsSpan((int)axis + 1)));
        long[] position = new long[order.Length];

        byte[] target = new byte[stored.Length];
        long to = 0;
        for (int from = 0; from < stored.Length; from += elementSize)
        {
            stored.AsSpan(from, elementSize).CopyTo(target.AsSpan((int)to * elementSize));

            // Step along the last axis. One that reaches its end starts again, and carries to the axis before it.
            for (int axis = order.Length - 1; axis >= 0; axis--)
            {
                position[axis]++;
                to += strides[axis];
                if (position[axis] < lengths[axis])
                    break;
                position[axis] = 0;
                to -= lengths[axis] * strides[axis];
            }
        }

        return target;
    }

    private static IEnumerable<long> Axes(int count) => Enumerable.Range(0, count).Select(axis => (long)axis);
}
