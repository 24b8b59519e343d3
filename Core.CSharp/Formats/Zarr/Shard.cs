using System.Buffers.Binary;

namespace SpaceTimeDsl.Formats;

/// <summary>A chunk that holds a grid of smaller ones, and an index of the offset and the length of each.</summary>
internal sealed class Shard(byte[] bytes, byte[] index, long[] gridShape, long[] chunkShape, Codec[] codecs)
{
    private const int NumbersPerEntry = 2;
    private const int EntryLength = NumbersPerEntry * sizeof(long);

    /// <summary>The offset and the length of a chunk that was never written have all bits set.</summary>
    private const long Absent = -1;

    /// <summary>The shape of the smaller chunks.</summary>
    public long[] ChunkShape => chunkShape;

    /// <summary>The codecs of the smaller chunks.</summary>
    public Codec[] Codecs => codecs;

    /// <param name="bytes">As stored.</param>
    /// <param name="shape">Of the whole shard.</param>
    /// <param name="settings">Of the sharding codec.</param>
    /// <param name="onAbsent">For the decoder of the index, which is a chunk too.</param>
    public static Shard Open(byte[] bytes, long[] shape, ZarrMetadata settings, Action onAbsent)
    {
        long[] chunkShape = settings["chunk_shape"].Lengths;
        if (!Tiles(chunkShape, shape))
            throw settings["chunk_shape"].Malformed();
        long[] gridShape = [.. shape.Zip(chunkShape, (length, step) => length / step)];
        Codec[] codecs = Codec.ListOf(settings["codecs"]);
        byte[] index = ReadIndex(bytes, gridShape, settings, onAbsent);
        return new(bytes, index, gridShape, chunkShape, codecs);
    }

    /// <summary>The stored bytes of the chunk at a place in the grid, or null if it was never written.</summary>
    public byte[]? ChunkAt(long[] place)
    {
        long number = 0;
        for (int axis = 0; axis < place.Length; axis++)
            number = (number * gridShape[axis]) + place[axis];

        ReadOnlySpan<byte> entry = index.AsSpan((int)number * EntryLength, EntryLength);
        long offset = BinaryPrimitives.ReadInt64LittleEndian(entry);
        long length = BinaryPrimitives.ReadInt64LittleEndian(entry[sizeof(long)..]);
        if (offset == Absent && length == Absent)
            return null;
        if (offset < 0 || length < 0 || length > bytes.Length - offset)
            throw new InvalidDataException("A shard's index points outside it.");
        return bytes.AsSpan((int)offset, (int)length).ToArray();
    }

    private static bool Tiles(long[] chunkShape, long[] shape)
    {
        static bool Divides(long step, long length) => step != 0 && length % step == 0;
        return chunkShape.Length == shape.Length && !chunkShape.Zip(shape, Divides).Contains(false);
    }

    /// <summary>The index is at the start or the end. Of its codecs, only checksums change its length.</summary>
    private static byte[] ReadIndex(byte[] bytes, long[] gridShape, ZarrMetadata settings, Action onAbsent)
    {
        Codec[] codecs = Codec.ListOf(settings["index_codecs"]);
        int length = Limits.ChunkLength(gridShape, EntryLength);
        int storedLength = length + (ByteCodecs.ChecksumLength * codecs.Count(codec => codec.Name == "crc32c"));
        if (storedLength > bytes.Length)
            throw new InvalidDataException("A shard is shorter than its index.");

        byte[] stored = settings["index_location"].Text == "start" ? bytes[..storedLength] : bytes[^storedLength..];
        var decoder = new ChunkDecoder(ZarrElements.Of("<u8", fill: default)!, onAbsent);
        byte[] index = decoder.Decode(stored, [.. gridShape, NumbersPerEntry], codecs);
        return index.Length == length ? index : throw settings["index_codecs"].Malformed();
    }
}
