using System.Buffers.Binary;
using System.Numerics;

namespace SpaceTimeDsl.Formats;

/// <summary>The Zarr codecs that turn bytes into bytes: compressors, checksums and numcodecs' filters.</summary>
internal static class ByteCodecs
{
    public const int ChecksumLength = sizeof(uint);

    private const int DefaultShuffleSize = 4;
    private const long MostLz4Expansion = 256;

    /// <param name="codec">Named as in either version.</param>
    /// <param name="bytes">What the codec made.</param>
    /// <param name="most">The most bytes that it can have been given.</param>
    public static byte[] Decode(Codec codec, byte[] bytes, int most)
    {
        ZarrMetadata settings = codec.Settings;
        return codec.Name.Replace("numcodecs.", "", StringComparison.Ordinal) switch
        {
            "blosc" => Blosc.Unpack(bytes, most),
            "gzip" => Decompress.Gzip(bytes, most),
            "zlib" => Decompress.Zlib(bytes, most),
            "zstd" => Decompress.Zstd(bytes, most),
            "lz4" => Lz4(bytes, most),
            "crc32c" => WithoutChecksum(bytes, atEnd: settings["location"].Text != "start", Crc32C),
            "crc32" => WithoutChecksum(bytes, atEnd: settings["location"].Text == "end", Crc32),
            "shuffle" => Unshuffled(bytes, settings["elementsize"]),
            "bitround" => bytes,
            "quantize" => NumberFilters.UndoQuantize(bytes, settings, most),
            "astype" => NumberFilters.UndoAsType(bytes, settings, most),
            "delta" => NumberFilters.UndoDelta(bytes, settings, most),
            "fixedscaleoffset" => NumberFilters.UndoFixedScaleOffset(bytes, settings, most),
            _ => throw new NotSupportedException($"uses the codec {UserText.Quote(codec.Name)}"),
        };
    }

    /// <summary>numcodecs puts the unpacked length before an LZ4 block.</summary>
    private static byte[] Lz4(byte[] bytes, int most)
    {
        static InvalidDataException Malformed() => new("An LZ4 chunk is malformed.");

        if (bytes.Length <= sizeof(int))
            throw Malformed();
        int length = BinaryPrimitives.ReadInt32LittleEndian(bytes);
        if (length <= 0 || length > Math.Min(most, MostLz4Expansion * bytes.Length))
            throw Malformed();

        byte[] target = new byte[length];
        int unpacked = Decompress.Lz4(bytes.AsSpan(sizeof(int)), target);
        return unpacked == length ? target : throw Malformed();
    }

    private static byte[] WithoutChecksum(byte[] bytes, bool atEnd, Func<byte[], uint> checksum)
    {
        static InvalidDataException Wrong() => new("The checksum of a chunk is wrong.");

        if (bytes.Length < ChecksumLength)
            throw Wrong();
        byte[] data = atEnd ? bytes[..^ChecksumLength] : bytes[ChecksumLength..];
        uint stored = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(atEnd ? data.Length : 0));
        return checksum(data) == stored ? data : throw Wrong();
    }

    private static uint Crc32(byte[] bytes) => System.IO.Hashing.Crc32.HashToUInt32(bytes);

    private static uint Crc32C(byte[] bytes)
    {
        uint checksum = uint.MaxValue;
        foreach (byte each in bytes)
            checksum = BitOperations.Crc32C(checksum, each);
        return ~checksum;
    }

    private static byte[] Unshuffled(byte[] bytes, ZarrMetadata elementSize)
    {
        int size = elementSize.IsAbsent ? DefaultShuffleSize : (int)Math.Clamp(elementSize.Whole, 1, int.MaxValue);
        byte[] target = new byte[bytes.Length];
        Shuffle.UndoBytes(bytes, size, target);
        return target;
    }
}
