using System.Buffers.Binary;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Undoes a chain of Zarr codecs, which are listed in the order in which they were applied.</summary>
/// <param name="elements">What the chunks hold.</param>
/// <param name="onAbsent">Called for each chunk, or part of a shard, that was never written.</param>
internal sealed class ChunkDecoder(ZarrElements elements, Action onAbsent)
{
    // Between codecs a chunk may be longer than it is in the end: a filter may store wider numbers than it is given,
    // and texts and shards have no fixed size.
    private const long FreeBytes = 1 << 16;
    private const long GrowthOfNumbers = 8;
    private const long GrowthOfTexts = 1024;

    private int ElementSize => elements.Type.Size;

    /// <summary>The elements of a chunk, in C order.</summary>
    public byte[] Decode(byte[] stored, long[] shape, ReadOnlySpan<Codec> codecs)
    {
        if (codecs.IsEmpty)
            return stored;
        Codec first = codecs[0];
        ReadOnlySpan<Codec> later = codecs[1..];
        if (first.Name == "transpose")
            return DecodeTransposed(stored, shape, first.Settings["order"], later);

        byte[] bytes = Decode(stored, shape, later);
        int most = MostBytesBetweenCodecs(shape);
        return first switch
        {
            { Name: "bytes" } => InLittleEndian(bytes, first.Settings),
            { HoldsTexts: true } => Enlisted(bytes, first.Settings),
            { IsSharding: true } => DecodeShard(bytes, shape, first.Settings),
            _ => ByteCodecs.Decode(first, bytes, most),
        };
    }

    /// <summary>The elements of a chunk that was never written.</summary>
    public byte[] AbsentChunk(long[] shape)
    {
        onAbsent();
        return ElementType.Repeated(elements.Fill, Limits.ChunkLength(shape, ElementSize));
    }

    /// <summary>Takes a count or a length from the front of a chunk of texts.</summary>
    private static int TakeNumber(ref ReadOnlySpan<byte> rest)
    {
        bool isThere = BinaryPrimitives.TryReadInt32LittleEndian(rest, out int number);
        if (!isThere || number < 0 || number > rest.Length - sizeof(int))
            throw new InvalidDataException("A chunk of texts is malformed.");
        rest = rest[sizeof(int)..];
        return number;
    }

    private int MostBytesBetweenCodecs(long[] shape)
    {
        long growth = elements.Texts is null ? GrowthOfNumbers : GrowthOfTexts;
        long most = FreeBytes + (growth * Limits.ChunkLength(shape, ElementSize));
        return (int)Math.Min(Limits.ChunkBytes, most);
    }

    /// <summary>The later codecs saw the chunk with its axes permuted.</summary>
    private byte[] DecodeTransposed(byte[] stored, long[] shape, ZarrMetadata permutation, ReadOnlySpan<Codec> later)
    {
        long[] order = permutation.Lengths;
        if (!Transpose.IsPermutation(order, shape.Length))
            throw permutation.Malformed();
        long[] storedShape = Array.ConvertAll(order, axis => shape[axis]);
        return Transpose.Undo(Decode(stored, storedShape, later), shape, order, ElementSize);
    }

    private byte[] InLittleEndian(byte[] bytes, ZarrMetadata settings)
    {
        if (settings["endian"].Text != "big")
            return bytes;
        if (elements.Type.Text is not null)
            throw new NotSupportedException("holds big-endian text");
        new NumberType('u', ElementSize, BigEndian: true).ToNativeOrder(bytes);
        return bytes;
    }

    /// <summary>A chunk of texts holds their count, and then each text after its length.</summary>
    private byte[] Enlisted(ReadOnlySpan<byte> bytes, ZarrMetadata settings)
    {
        if (elements.Texts is null)
            throw settings.Malformed();

        List<string> texts = [];
        int count = TakeNumber(ref bytes);
        for (int i = 0; i < count; i++)
        {
            int length = TakeNumber(ref bytes);
            texts.Add(Encoding.UTF8.GetString(bytes[..length]));
            bytes = bytes[length..];
        }

        return ElementType.Enlist(elements.Texts, texts);
    }

    private byte[] DecodeShard(byte[] bytes, long[] shape, ZarrMetadata settings)
    {
        Shard shard = Shard.Open(bytes, shape, settings, onAbsent);
        byte[] Load(long[] place) =>
            shard.ChunkAt(place) is byte[] stored
                ? Decode(stored, shard.ChunkShape, shard.Codecs)
                : AbsentChunk(shard.ChunkShape);

        byte[] all = new byte[Limits.ChunkLength(shape, ElementSize)];
        new ChunkedArray(shape, shard.ChunkShape, ElementSize, Load).Read(0, all);
        return all;
    }
}
