using System.Buffers.Binary;

namespace SpaceTimeDsl.Formats;

/// <summary>Unpacks a Blosc 1 frame: a header, the offsets of its blocks, and blocks that may be shuffled and split by byte.</summary>
internal static class Blosc
{
    private const int HeaderLength = 16,
        ByteShuffled = 1,
        Copied = 2,
        BitShuffled = 4,
        Unsplit = 16;

    public static byte[] Unpack(byte[] frame, int most)
    {
        int Number(long at) =>
            at >= 0
            && at <= frame.Length - 4
            && BinaryPrimitives.ReadInt32LittleEndian(frame.AsSpan((int)at)) is >= 0 and var value
                ? value
                : throw Malformed();
        (int length, int blockLength, int packedLength) = (Number(4), Number(8), Number(12));
        (int flags, int size) = (frame[2], frame[3]);
        if (
            frame[0] > 2
            || size == 0
            || packedLength != frame.Length
            || length > most
            || (blockLength == 0 && length > 0)
        )
        {
            throw Malformed();
        }

        if ((flags & Copied) != 0 || length == 0)
            return frame.Length == HeaderLength + length ? frame[HeaderLength..] : throw Malformed();

        Limits.RequireExpansion(length / 8.0, frame.Length, "A Blosc chunk");
        byte[] bytes = new byte[length],
            shuffled = new byte[Math.Min(length, blockLength)];
        for (long block = 0, start = 0; start < length; block++, start += blockLength)
        {
            Span<byte> target = bytes.AsSpan((int)start, (int)Math.Min(blockLength, length - start)),
                parts = shuffled.AsSpan(0, target.Length);
            int splits =
                (flags & Unsplit) == 0 && target.Length == blockLength && size <= 16 && blockLength / size >= 128
                    ? size
                    : 1;
            for (int split = 0, at = Number(HeaderLength + (4 * block)); split < splits; split++)
            {
                int stored = Number(at);
                if (stored > frame.Length - at - 4 || parts.Length % splits != 0)
                    throw Malformed();
                UnpackPart(
                    flags >> 5,
                    frame.AsSpan(at + 4, stored),
                    parts.Slice(split * (parts.Length / splits), parts.Length / splits)
                );
                at += 4 + stored;
            }

            if ((flags & BitShuffled) != 0)
                Shuffle.UndoBits(parts, size, target);
            else
                Shuffle.UndoBytes(parts, (flags & ByteShuffled) != 0 ? size : 1, target);
        }

        return bytes;
    }

    private static InvalidDataException Malformed() => new("A Blosc chunk is malformed.");

    private static void UnpackPart(int compressor, ReadOnlySpan<byte> packed, Span<byte> target)
    {
        static int Copy(ReadOnlySpan<byte> from, Span<byte> to) => from.TryCopyTo(to) ? from.Length : -1;
        int length =
            packed.Length == target.Length
                ? Copy(packed, target)
                : compressor switch
                {
                    0 => BloscLz.Unpack(packed, target),
                    1 => Decompress.Lz4(packed, target),
                    2 => Decompress.Snappy(packed, target),
                    3 => Copy(Decompress.Zlib(packed.ToArray(), target.Length), target),
                    4 => Decompress.Zstd(packed, target),
                    _ => -1,
                };
        if (length != target.Length)
            throw Malformed();
    }
}
