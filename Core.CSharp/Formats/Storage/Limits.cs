namespace SpaceTimeDsl.Formats;

/// <summary>
/// What a file may claim. Each limit is far above real use, and keeps a lying file from taking all time or memory.
/// </summary>
internal static class Limits
{
    public const int Axes = 32;
    public const int Nesting = 32;
    public const int Variables = 100_000;
    public const int HeaderBytes = 1 << 26;
    public const int ChunkBytes = 1 << 30;
    public const int TextBytes = 1 << 16;

    /// <summary>Deflate, as in zip and zlib, cannot shrink data by more than about 1032 times.</summary>
    public const int DeflateExpansion = 1100;

    private const long Elements = 1L << 44;
    private const int AxesInMessage = 8;

    // Any data may unpack to the free bytes, plus a multiple of its stored length.
    private const double FreeBytes = 1 << 26;
    private const double Expansion = 10_000;

    /// <summary>The number of elements of a shape.</summary>
    public static long Count(ReadOnlySpan<long> shape)
    {
        long count = 1;

        // Unlike the count, the bound cannot overflow, and an empty axis does not hide the others from it.
        double bound = 1;
        foreach (long length in shape)
        {
            if (length < 0)
                throw Impossible(shape);
            count *= length;
            bound *= Math.Max(1, length);
        }

        return shape.Length <= Axes && bound <= Elements ? count : throw Impossible(shape);
    }

    /// <summary>Refuses data that claims to unpack to far more bytes than are stored.</summary>
    public static void RequireExpansion(double unpacked, long stored, string place)
    {
        if (unpacked > FreeBytes + (Expansion * stored))
        {
            throw new InputException(
                Invariant($"{place} claims {MemoryBudget.Describe(unpacked)} of data in {stored:N0} stored bytes, ")
                    + Invariant($"more than {Expansion:N0} times as much. Check that it was written and copied whole.")
            );
        }
    }

    /// <summary>The bytes of one chunk, which is unpacked whole.</summary>
    public static int ChunkLength(ReadOnlySpan<long> shape, int elementSize)
    {
        double bytes = (double)Count(shape) * elementSize;
        if (bytes is <= 0 or > ChunkBytes)
            throw new InvalidDataException("It declares a chunk that is empty or larger than 1 GiB.");
        return (int)bytes;
    }

    private static InvalidDataException Impossible(ReadOnlySpan<long> shape)
    {
        long[] shown = shape[..Math.Min(AxesInMessage, shape.Length)].ToArray();
        return new($"It declares the impossible shape {string.Join(" × ", shown)}.");
    }
}
