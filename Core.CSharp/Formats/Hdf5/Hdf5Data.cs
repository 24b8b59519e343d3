using System.Buffers.Binary;
using System.Reflection;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace SpaceTimeDsl.Formats;

/// <summary>Reads the values of HDF5 datasets and attributes.</summary>
internal static class Hdf5Data
{
    private const int LeastPerRead = 1 << 17;

    public static NumberType? NumberTypeOf(IH5DataType type) =>
        (type.Class, type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 2 or 4 or 8) => new('f', type.Size, false),
            (H5DataTypeClass.FixedPoint, 1 or 2 or 4 or 8) => new(
                type.FixedPoint.IsSigned ? 'i' : 'u',
                type.Size,
                false
            ),
            _ => null,
        };

    public static bool IsLongText(IH5DataType type) =>
        type.Class == H5DataTypeClass.VariableLength && type.VariableLength.BaseType.Size == 1;

    public static long[] ShapeOf(IH5Dataspace space) =>
        space.Type == H5DataspaceType.Null ? [0] : Array.ConvertAll(space.Dimensions, length => (long)length);

    /// <summary>Those that are texts or numbers.</summary>
    public static Dictionary<string, object> Attributes(IH5Object owner)
    {
        Dictionary<string, object> attributes = [];
        foreach (IH5Attribute attribute in owner.Attributes())
        {
            long count = Limits.Count(ShapeOf(attribute.Space));
            if (count == 0 || count * attribute.Type.Size > Limits.TextBytes)
                continue;
            if (NumberTypeOf(attribute.Type) is NumberType type)
                attributes[attribute.Name] = Numbers.Of(type, Typed(type.Size, (int)count, null, attribute));
            else if (count == 1 && (attribute.Type.Class == H5DataTypeClass.String || IsLongText(attribute.Type)))
                attributes[attribute.Name] = attribute.Read<string?[]>()[0]?.TrimEnd('\0') ?? "";
        }

        return attributes;
    }

    /// <summary>
    /// Each list is stored as its length and its place. The library fills any length without reading the file, where
    /// the guard cannot stop it, and offers no public way to the lengths.
    /// </summary>
    public static NativeObjectReference1[]?[] ReferenceLists(IH5Attribute attribute)
    {
        static object? Inner(object? owner, string name) =>
            owner
                ?.GetType()
                .GetProperty(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                ?.GetValue(owner);
        Memory<byte> stored = Inner(Inner(attribute, "Message"), "InputData") as Memory<byte>? ?? default;
        if (
            attribute.Type.Size < 4
            || Limits.Count(ShapeOf(attribute.Space)) > Limits.Nesting
            || stored
                .ToArray()
                .Chunk(attribute.Type.Size)
                .Any(list => list.Length >= 4 && BinaryPrimitives.ReadUInt32LittleEndian(list) > Limits.Variables)
        )
        {
            throw new InvalidDataException("a variable claims too many axes or scales");
        }

        return attribute.Read<NativeObjectReference1[]?[]>();
    }

    /// <summary>Reads in blocks of whole chunks. Where the dataset is shorter than its axes, as netCDF allows, the rest is fill.</summary>
    public static ChunkedArray Blocks(
        NativeDataset dataset,
        long[] shape,
        ElementType type,
        List<string>? texts,
        long fileLength,
        GuardedStream guard
    )
    {
        long[] written = ShapeOf(dataset.Space);
        long[] block =
            dataset.Layout.Class == H5DataLayoutClass.Chunked
                ? [.. dataset.Layout.Chunks.Take(shape.Length).Select(length => (long)length)]
                : Array.ConvertAll(shape, _ => 1L);
        Limits.RequireExpansion(
            Limits.ChunkLength(block, dataset.Type.Size),
            fileLength,
            $"A chunk of {UserText.Quote(dataset.Name)}"
        );
        for (int axis = shape.Length - 1; axis >= 0; axis--)
        {
            block[axis] = Math.Max(
                1,
                Math.Min(shape[axis], block[axis] * Math.Max(1, LeastPerRead / Limits.Count(block)))
            );
        }

        byte[] fill =
            texts is not null ? ElementType.Enlist(texts, [""])
            : dataset.FillValue.Value is { } value && value.Length == type.Size ? value
            : new byte[type.Size];

        return new(shape, block, type.Size, place => guard.Call(() =>
            {
                ulong[] starts = [.. place.Zip(block, (index, length) => (ulong)(index * length))];
                long[] present =
                [
                    .. written.Select((length, axis) => Math.Clamp(length - (long)starts[axis], 0, block[axis])),
                ];
                int count = (int)Limits.Count(present);
                Selection? selection =
                    shape.Length == 0 || count == 0
                        ? null
                        : new HyperslabSelection(
                            shape.Length,
                            starts,
                            Array.ConvertAll(present, length => (ulong)length)
                        );
                var source = new Source(
                    dataset,
                    new(ChunkCache: new SimpleReadingChunkCache(LeastPerRead, Limits.ChunkBytes)),
                    selection
                );
                byte[] elements =
                    count == 0 ? []
                    : texts is not null ? ElementType.Enlist(texts, source.Read(new string?[count]))
                    : type.Text is null ? Typed(type.Size, count, source, null)
                    : source.Read(new byte[count * type.Size], count);
                return count == Limits.Count(block) ? elements : Padded(elements, present, block, fill);
            }));
    }

    /// <summary>
    /// Numbers in this machine's byte order. The library shows another order only by refusing to read numbers, and
    /// then gives their raw bytes.
    /// </summary>
    private static byte[] Typed(int size, int count, Source? dataset, IH5Attribute? attribute)
    {
        byte[] As<T>()
            where T : struct =>
            MemoryMarshal.AsBytes<T>(dataset?.Read(new T[count]) ?? attribute!.Read<T[]>()).ToArray();
        try
        {
            return size == 8 ? As<long>()
                : size == 4 ? As<int>()
                : size == 2 ? As<short>()
                : As<sbyte>();
        }
        catch (Exception error)
            when (error.GetBaseException().Message.StartsWith("Byte order conversion", StringComparison.Ordinal))
        {
            byte[] bytes = new byte[count * size];
            dataset?.Read(bytes, count);
            attribute?.Read(bytes);
            new NumberType('u', size, BigEndian: true).ToNativeOrder(bytes);
            return bytes;
        }
    }

    private static byte[] Padded(byte[] elements, long[] present, long[] block, byte[] fill)
    {
        byte[] padded = ElementType.Repeated(fill, Limits.ChunkLength(block, fill.Length));
        int rowLength = (int)present[^1] * fill.Length;
        for (int from = 0, row = 0; from < elements.Length; from += rowLength, row++)
        {
            long to = 0,
                stride = block[^1] * fill.Length,
                rest = row;
            for (int axis = block.Length - 2; axis >= 0; stride *= block[axis], rest /= present[axis--])
                to += rest % present[axis] * stride;
            elements.AsSpan(from, rowLength).CopyTo(padded.AsSpan((int)to));
        }

        return padded;
    }

    private sealed record Source(NativeDataset Dataset, H5DatasetAccess Access, Selection? Selection)
    {
        public T[] Read<T>(T[] buffer, int? count = null)
        {
            Dataset.Read(Access, buffer, Selection, memoryDims: [(ulong)(count ?? buffer.Length)]);
            return buffer;
        }
    }
}
