using System.Buffers.Binary;
using System.Numerics;

namespace SpaceTimeDsl.Formats;

/// <summary>The Zarr codecs that turn bytes into bytes: compressors, checksums and numcodecs' filters.</summary>
internal static class ByteCodecs
{
    /// <param name="name">As in either version.</param>
    /// <param name="settings">The codec's configuration.</param>
    /// <param name="bytes">What the codec made.</param>
    /// <param name="most">The most bytes that it can have been given.</param>
    public static byte[] Decode(string name, ZarrMetadata settings, byte[] bytes, int most) =>
        name.Replace("numcodecs.", "", StringComparison.Ordinal) switch
        {
            "blosc" => Blosc.Unpack(bytes, most),
            "gzip" => Decompress.Gzip(bytes, most),
            "zlib" => Decompress.Zlib(bytes, most),
            "zstd" => Decompress.Zstd(bytes, most),
            "lz4" => Lz4(bytes, most),
            "crc32c" => Checked(bytes, atEnd: settings["location"].Text != "start", Crc32C),
            "crc32" => Checked(bytes, atEnd: settings["location"].Text == "end", Crc32),
            "shuffle" => Unshuffled(
                bytes,
                settings["elementsize"].IsAbsent ? 4 : (int)Math.Clamp(settings["elementsize"].Whole, 1, int.MaxValue)
            ),
            "bitround" => bytes,
            "quantize" => Converted(bytes, settings, "astype", "dtype", most, (value, _) => value),
            "astype" => Converted(bytes, settings, "encode_dtype", "decode_dtype", most, (value, _) => value),
            "delta"
                when settings["dtype"].Text is "<i8" or "<u8"
                    && (settings["astype"].IsAbsent || settings["astype"].Text == settings["dtype"].Text) => Summed(
                bytes
            ),
            "delta" => Converted(bytes, settings, "astype", "dtype", most, (value, before) => before + value),
            "fixedscaleoffset" when (settings["scale"].Number, settings["offset"].Number) is var (scale, offset) =>
                Converted(bytes, settings, "astype", "dtype", most, (value, _) => (value / scale) + offset),
            _ => throw new NotSupportedException($"uses the codec {UserText.Quote(name)}"),
        };

    private static byte[] Lz4(byte[] bytes, int most)
    {
        int length = bytes.Length > 4 ? BinaryPrimitives.ReadInt32LittleEndian(bytes) : -1;
        byte[] target = new byte[length >= 0 && length <= Math.Min(most, 256L * bytes.Length) ? length : 0];
        return length > 0 && Decompress.Lz4(bytes.AsSpan(4), target) == length
            ? target
            : throw new InvalidDataException("An LZ4 chunk is malformed.");
    }

    private static byte[] Checked(byte[] bytes, bool atEnd, Func<byte[], uint> checksum) =>
        bytes.Length >= 4
        && (atEnd ? bytes[..^4] : bytes[4..]) is var data
        && checksum(data) == BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(atEnd ? data.Length : 0))
            ? data
            : throw new InvalidDataException("The checksum of a chunk is wrong.");

    private static uint Crc32(byte[] bytes) => System.IO.Hashing.Crc32.HashToUInt32(bytes);

    private static uint Crc32C(byte[] bytes)
    {
        uint checksum = uint.MaxValue;
        foreach (byte each in bytes)
            checksum = BitOperations.Crc32C(checksum, each);
        return ~checksum;
    }

    private static byte[] Unshuffled(byte[] bytes, int size)
    {
        byte[] target = new byte[bytes.Length];
        Shuffle.UndoBytes(bytes, size, target);
        return target;
    }

    /// <summary>Running sums of 64-bit integers, in place. Times in nanoseconds have more digits than a double.</summary>
    private static byte[] Summed(byte[] bytes)
    {
        for (int at = 8; at + 8 <= bytes.Length; at += 8)
        {
            BinaryPrimitives.WriteInt64LittleEndian(
                bytes.AsSpan(at),
                BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(at - 8))
                    + BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(at))
            );
        }

        return bytes;
    }

    /// <summary>Changes the type of each number, given its stored value and the result before it.</summary>
    private static byte[] Converted(
        byte[] bytes,
        ZarrMetadata settings,
        string storedKey,
        string resultKey,
        int most,
        Func<double, double, double> change
    )
    {
        NumberType TypeOf(ZarrMetadata name) =>
            ElementType.FromNumPy(name.Text ?? "") is { Text: null } type
                ? type.Number
                : throw new NotSupportedException("uses a filter on a type that is not a plain number");
        NumberType result = TypeOf(settings[resultKey]),
            stored = settings[storedKey].IsAbsent ? result : TypeOf(settings[storedKey]);
        double[] values = Numbers.Of(stored, bytes).Values;
        byte[] target =
            (long)values.Length * result.Size <= most
                ? new byte[values.Length * result.Size]
                : throw new InvalidDataException("A chunk unpacks to more than its declared size.");
        double before = 0;
        for (int i = 0; i < values.Length; i++)
        {
            before = change(values[i], before);
            before = result is { Kind: 'f', Size: 4 } ? (float)before : before;
            if (result.Kind != 'f' && Math.Max(Math.Abs(before), Math.Abs(values[i])) >= 1L << 53)
                throw new NotSupportedException("uses a filter on whole numbers of more than 53 bits");
            ZarrElements.Encode(result, before, target.AsSpan(i * result.Size, result.Size));
        }

        return target;
    }
}
