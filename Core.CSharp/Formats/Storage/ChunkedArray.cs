using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Presents an array that is stored in equal blocks as one run of elements in C order. Only the chunks that a range
/// touches are loaded, and only the last two bands of them along the first axis are kept.
/// </summary>
internal sealed class ChunkedArray
{
    private const int MostChunksInBand = 1 << 24;

    private readonly long[] shape;
    private readonly long[] chunk;
    private readonly int size;
    private readonly Func<long[], byte[]> load;
    private readonly long[] grid;
    private readonly (long Index, byte[]?[] Chunks)[] bands = [(-1, []), (-1, [])];

    /// <param name="shape">The array's.</param>
    /// <param name="chunk">Each chunk's, those at the edges included.</param>
    /// <param name="size">The bytes of an element.</param>
    /// <param name="load">Gives the elements of the chunk at a place in the grid, in C order.</param>
    public ChunkedArray(long[] shape, long[] chunk, int size, Func<long[], byte[]> load)
    {
        (this.shape, this.chunk, this.size) = shape.Length == 0 ? ([1], [1], size) : (shape, chunk, size);
        this.load = shape.Length == 0 ? _ => load([]) : load;
        if (chunk.Length != shape.Length)
            throw new InvalidDataException("Its chunks and its array differ in their number of axes.");
        Limits.ChunkLength(this.chunk, size);
        grid = [.. this.shape.Zip(this.chunk, (length, step) => (length + step - 1) / step)];
        if (Limits.Count(grid.AsSpan(1)) > MostChunksInBand)
            throw new InvalidDataException("It declares more than 16 million chunks side by side.");
    }

    [MethodImpl(Simd.FullyOptimised)]
    public void Read(long index, Span<byte> target)
    {
        int last = shape.Length - 1;
        Span<long> at = stackalloc long[shape.Length];
        lock (bands)
        {
            while (!target.IsEmpty)
            {
                // A run goes along the last axis, within one chunk.
                long rest = index,
                    inBand = 0,
                    within = 0;
                for (int axis = last; axis >= 0; axis--)
                    (rest, at[axis]) = Math.DivRem(rest, shape[axis]);
                for (int axis = 0; axis <= last; axis++)
                {
                    (inBand, within) = (
                        axis == 0 ? 0 : (inBand * grid[axis]) + (at[axis] / chunk[axis]),
                        (within * chunk[axis]) + (at[axis] % chunk[axis])
                    );
                }

                int run = (int)
                    Math.Min(
                        target.Length / size,
                        Math.Min(shape[last] - at[last], chunk[last] - (at[last] % chunk[last]))
                    );
                byte[] elements = Band(at[0] / chunk[0])[inBand] ??= Load(at);
                elements.AsSpan((int)within * size, run * size).CopyTo(target);
                target = target[(run * size)..];
                index += run;
            }
        }
    }

    private byte[]?[] Band(long index)
    {
        ref (long Index, byte[]?[] Chunks) band = ref bands[index % 2];
        if (band.Index != index)
            band = (index, new byte[Limits.Count(grid.AsSpan(1))][]);
        return band.Chunks;
    }

    private byte[] Load(ReadOnlySpan<long> at)
    {
        byte[] elements = load([.. at.ToArray().Zip(chunk, (along, step) => along / step)]);
        return elements.Length == Limits.ChunkLength(chunk, size)
            ? elements
            : throw new InvalidDataException("A chunk does not have the size that is declared.");
    }
}
