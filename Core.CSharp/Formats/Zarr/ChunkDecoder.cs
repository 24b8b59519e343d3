using System.Buffers.Binary;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>A codec's name and its configuration.</summary>
internal readonly record struct Codec(string Name, ZarrMetadata Settings)
{
    /// <summary>From a list of version 3.</summary>
    public static Codec[] ListOf(ZarrMetadata codecs) =>
        codecs.Items is { Length: > 0 and <= Limits.Nesting } items
            ? Array.ConvertAll(items, codec => new Codec(codec.ExtensionName, codec["configuration"]))
            : throw codecs.Malformed();
}

/// <summary>Undoes a chain of Zarr codecs, which are listed in the order in which they were applied.</summary>
/// <param name="elements">What the chunks hold.</param>
/// <param name="onAbsent">Called for each part of a shard that was never written.</param>
internal sealed class ChunkDecoder(ZarrElements elements, Action onAbsent)
{
    private const int IndexEntryLength = 16;

    /// <summary>Puts elements back in C order, where axis i of the stored ones was axis order[i].</summary>
    public static byte[] Untransposed(byte[] stored, long[] shape, long[] order, int size)
    {
        if (stored.Length != Limits.ChunkLength(shape, size))
            throw new InvalidDataException("A chunk does not have the size that is declared.");
        byte[] target = new byte[stored.Length];
        long[] strides = Array.ConvertAll(order, axis => Limits.Count(shape.AsSpan((int)axis + 1))),
            at = new long[order.Length];
        for (long from = 0, to = 0; from < stored.Length; from += size)
        {
            stored.AsSpan((int)from, size).CopyTo(target.AsSpan((int)to * size));
            for (int axis = order.Length - 1; axis >= 0; (at[axis], to) = (0, to - (at[axis] * strides[axis])), axis--)
            {
                to += strides[axis];
                if (++at[axis] < shape[order[axis]])
                    break;
            }
        }

        return target;
    }

    /// <summary>The elements of a chunk, in C order.</summary>
    public byte[] Decode(byte[] stored, long[] shape, ReadOnlySpan<Codec> codecs)
    {
        if (codecs is not [(string name, ZarrMetadata settings), .. var later])
            return stored;
        if (name == "transpose")
        {
            long[] order = settings["order"].Lengths;
            return order.Order().SequenceEqual(Enumerable.Range(0, shape.Length).Select(axis => (long)axis))
                ? Untransposed(
                    Decode(stored, Array.ConvertAll(order, axis => shape[axis]), later),
                    shape,
                    order,
                    elements.Type.Size
                )
                : throw settings["order"].Malformed();
        }

        // Texts and shards have no fixed size, and a filter may store wider numbers than it is given.
        byte[] bytes = Decode(stored, shape, later);
        int most = (int)
            Math.Min(
                Limits.ChunkBytes,
                (1 << 16) + ((elements.Texts is null ? 8L : 1024) * Limits.ChunkLength(shape, elements.Type.Size))
            );
        switch (name)
        {
            case "bytes":
                if (settings["endian"].Text == "big")
                {
                    new NumberType(
                        'u',
                        elements.Type.Text is null ? elements.Type.Size : 1,
                        BigEndian: true
                    ).ToNativeOrder(
                        elements.Type.Text is null ? bytes : throw new NotSupportedException("holds big-endian text")
                    );
                }

                return bytes;
            case "vlen-utf8" or "vlen-bytes":
                return ElementType.Enlist(elements.Texts ?? throw settings.Malformed(), Texts(bytes));
            case "sharding_indexed":
                return Unshard(bytes, shape, settings);
            default:
                return ByteCodecs.Decode(name, settings, bytes, most);
        }
    }

    /// <summary>A count, and then each text after its length.</summary>
    private static List<string> Texts(ReadOnlySpan<byte> bytes)
    {
        List<string> texts = [];
        static int Next(ref ReadOnlySpan<byte> rest)
        {
            int number =
                BinaryPrimitives.TryReadInt32LittleEndian(rest, out int value) && value >= 0 && value <= rest.Length - 4
                    ? value
                    : throw new InvalidDataException("A chunk of texts is malformed.");
            rest = rest[4..];
            return number;
        }

        for (int count = Next(ref bytes); count > 0; count--)
        {
            int length = Next(ref bytes);
            texts.Add(Encoding.UTF8.GetString(bytes[..length]));
            bytes = bytes[length..];
        }

        return texts;
    }

    /// <summary>A shard holds smaller chunks, and an index of the offset and length of each.</summary>
    private byte[] Unshard(byte[] shard, long[] shape, ZarrMetadata settings)
    {
        long[] inner = settings["chunk_shape"].Lengths;
        if (
            inner.Length != shape.Length
            || shape.Zip(inner).Any(axis => axis.Second == 0 || axis.First % axis.Second != 0)
        )
        {
            throw settings["chunk_shape"].Malformed();
        }

        long[] grid = [.. shape.Zip(inner, (length, step) => length / step)];
        (Codec[] codecs, Codec[] indexCodecs) = (
            Codec.ListOf(settings["codecs"]),
            Codec.ListOf(settings["index_codecs"])
        );
        int entries = Limits.ChunkLength(grid, IndexEntryLength),
            stored = entries + (4 * indexCodecs.Count(codec => codec.Name == "crc32c")),
            size = elements.Type.Size;
        if (stored > shard.Length)
            throw new InvalidDataException("A shard is shorter than its index.");
        byte[] index = new ChunkDecoder(ZarrElements.Of("<u8", default)!, onAbsent).Decode(
            settings["index_location"].Text == "start" ? shard[..stored] : shard[^stored..],
            [.. grid, 2],
            indexCodecs
        );

        byte[] all =
            index.Length == entries
                ? new byte[Limits.ChunkLength(shape, size)]
                : throw settings["index_codecs"].Malformed();
        new ChunkedArray(shape, inner, size, place =>
        {
            int entry =
                IndexEntryLength
                * (int)place.Zip(grid).Aggregate(0L, (before, axis) => (before * axis.Second) + axis.First);
            (long offset, long length) = (
                BinaryPrimitives.ReadInt64LittleEndian(index.AsSpan(entry)),
                BinaryPrimitives.ReadInt64LittleEndian(index.AsSpan(entry + 8))
            );
            if ((offset, length) != (-1, -1))
            {
                return offset >= 0 && length >= 0 && length <= shard.Length - offset
                    ? Decode(shard[(int)offset..(int)(offset + length)], inner, codecs)
                    : throw new InvalidDataException("A shard's index points outside it.");
            }

            onAbsent();
            return elements.Filled(Limits.ChunkLength(inner, size));
        }).Read(0, all);
        return all;
    }
}
