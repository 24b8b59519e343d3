namespace SpaceTimeDsl.Formats;

/// <summary>What a file may claim. Each limit is far above real use, and keeps a lying file from taking all time or memory.</summary>
internal static class Limits
{
    public const int Axes = 32,
        Nesting = 32,
        Variables = 100_000,
        HeaderBytes = 1 << 26,
        ChunkBytes = 1 << 30,
        TextBytes = 1 << 16;

    private const double FreeExpansion = 1 << 26,
        Expansion = 10_000;

    /// <summary>The number of elements of a shape.</summary>
    public static long Count(ReadOnlySpan<long> shape)
    {
        double bound = 1;
        long count = 1;
        foreach (long length in shape)
            (bound, count) = (bound * (length < 0 ? double.PositiveInfinity : Math.Max(1, length)), count * length);
        return shape.Length <= Axes && bound <= 1L << 44
            ? count
            : throw new InvalidDataException(
                $"It declares the impossible shape {string.Join(" × ", shape[..Math.Min(8, shape.Length)].ToArray())}."
            );
    }

    public static void RequireExpansion(double unpacked, long stored, string place)
    {
        if (unpacked > FreeExpansion + (Expansion * stored))
        {
            throw new InputException(
                Invariant(
                    $"{place} claims {MemoryBudget.Describe(unpacked)} of data in {stored:N0} stored bytes, more than {Expansion:N0} times as much. Check that it was written and copied whole."
                )
            );
        }
    }

    /// <summary>The bytes of one chunk, which is unpacked whole.</summary>
    public static int ChunkLength(ReadOnlySpan<long> shape, int elementSize) =>
        (double)Count(shape) * elementSize is > 0 and <= ChunkBytes and var bytes
            ? (int)bytes
            : throw new InvalidDataException("It declares a chunk that is empty or larger than 1 GiB.");
}
