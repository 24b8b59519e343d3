using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Reads a dataset in blocks of whole chunks, since each call of the library is slow. Where the dataset is shorter
/// than its axes, as netCDF allows, the rest is fill.
/// </summary>
internal sealed class Hdf5Blocks
{
    private const int ElementsPerBlock = 1 << 17;
    private const int CacheSlots = 1 << 17;

    private readonly NativeDataset dataset;
    private readonly ElementType type;
    private readonly List<string>? texts;
    private readonly long[] writtenShape;
    private readonly long[] blockShape;
    private readonly byte[] fill;

    private Hdf5Blocks(NativeDataset dataset, long[] blockShape, ElementType type, List<string>? texts)
    {
        this.dataset = dataset;
        this.blockShape = blockShape;
        this.type = type;
        this.texts = texts;
        writtenShape = Hdf5Types.ShapeOf(dataset.Space);
        fill = FillElement();
    }

    /// <param name="dataset">What is read.</param>
    /// <param name="shape">The lengths of its axes.</param>
    /// <param name="type">Of its elements.</param>
    /// <param name="texts">For texts of any length, the list that elements point into.</param>
    /// <param name="guard">The file, as the library reads it.</param>
    public static ChunkedArray Open(
        NativeDataset dataset,
        long[] shape,
        ElementType type,
        List<string>? texts,
        GuardedStream guard
    )
    {
        long[] chunkShape = ChunkShapeOf(dataset, shape);
        int chunkLength = Limits.ChunkLength(chunkShape, dataset.Type.Size);
        Limits.RequireExpansion(chunkLength, guard.Length, $"A chunk of {UserText.Quote(dataset.Name)}");

        var blocks = new Hdf5Blocks(dataset, BlockShapeFor(chunkShape, shape), type, texts);
        return new(shape, blocks.blockShape, type.Size, place => guard.Call(() => blocks.ReadBlock(place)));
    }

    /// <summary>A dataset without chunks can be cut anywhere, as if each element were one.</summary>
    private static long[] ChunkShapeOf(NativeDataset dataset, long[] shape) =>
        dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? [.. dataset.Layout.Chunks.Take(shape.Length).Select(length => (long)length)]
            : Array.ConvertAll(shape, _ => 1L);

    /// <summary>Joins chunks along the last axis, then along those before it, while the block stays small.</summary>
    private static long[] BlockShapeFor(long[] chunkShape, long[] shape)
    {
        long[] block = [.. chunkShape];
        for (int axis = shape.Length - 1; axis >= 0; axis--)
        {
            long copies = Math.Max(1, ElementsPerBlock / Limits.Count(block));
            block[axis] = Math.Max(1, Math.Min(shape[axis], copies * block[axis]));
        }

        return block;
    }

    private byte[] FillElement()
    {
        if (texts is not null)
            return ElementType.Enlist(texts, [""]);
        byte[]? declared = dataset.FillValue.Value;
        return declared?.Length == type.Size ? declared : new byte[type.Size];
    }

    private byte[] ReadBlock(long[] place)
    {
        long[] start = [.. place.Zip(blockShape, (index, length) => index * length)];
        long[] presentShape = new long[writtenShape.Length];
        for (int axis = 0; axis < presentShape.Length; axis++)
            presentShape[axis] = Math.Clamp(writtenShape[axis] - start[axis], 0, blockShape[axis]);

        int count = (int)Limits.Count(presentShape);
        byte[] elements = count == 0 ? [] : ReadElements(new BoxValues(dataset, start, presentShape, count));
        return count == Limits.Count(blockShape) ? elements : Padded(elements, presentShape);
    }

    private byte[] ReadElements(BoxValues values)
    {
        if (texts is not null)
            return ElementType.Enlist(texts, values.Read<string?>());
        return type.Text is null ? values.ReadNumbers(type.Size) : values.ReadRaw(type.Size);
    }

    /// <summary>Puts the elements in the corner of a block of fill, a row along the last axis at a time.</summary>
    private byte[] Padded(byte[] elements, long[] presentShape)
    {
        byte[] block = ElementType.Repeated(fill, Limits.ChunkLength(blockShape, type.Size));
        int rowLength = (int)presentShape[^1] * type.Size;
        for (int row = 0; row * rowLength < elements.Length; row++)
        {
            int start = StartOfRow(row, presentShape) * type.Size;
            elements.AsSpan(row * rowLength, rowLength).CopyTo(block.AsSpan(start));
        }

        return block;
    }

    /// <summary>The index in the block at which a row of the elements that are present begins.</summary>
    private int StartOfRow(long row, long[] presentShape)
    {
        long start = 0;
        long stride = blockShape[^1];
        for (int axis = blockShape.Length - 2; axis >= 0; axis--)
        {
            (row, long position) = Math.DivRem(row, presentShape[axis]);
            start += position * stride;
            stride *= blockShape[axis];
        }

        return (int)start;
    }

    /// <summary>The values in a box of a dataset.</summary>
    private sealed class BoxValues(NativeDataset dataset, long[] start, long[] shape, int count) : Hdf5Values
    {
        private readonly H5DatasetAccess access = new(
            ChunkCache: new SimpleReadingChunkCache(CacheSlots, Limits.ChunkBytes)
        );

        /// <summary>A single value without axes is read whole.</summary>
        private readonly HyperslabSelection? selection =
            shape.Length == 0 ? null : new(shape.Length, Unsigned(start), Unsigned(shape));

        public override T[] Read<T>() => ReadInto(new T[count]);

        public override byte[] ReadRaw(int size) => ReadInto(new byte[count * size]);

        private static ulong[] Unsigned(long[] numbers) => Array.ConvertAll(numbers, number => (ulong)number);

        private T[] ReadInto<T>(T[] buffer)
        {
            dataset.Read(access, buffer, selection, memoryDims: [(ulong)count]);
            return buffer;
        }
    }
}
