using System.Buffers.Binary;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Unpacks a Blosc 1 frame: a header, the offset of each block, and the blocks. A block may have been shuffled, and
/// then split into a part for each byte of an element. Each part is compressed alone, and follows its packed length.
/// </summary>
internal static class Blosc
{
    private const int HeaderLength = 16;
    private const int LatestVersion = 2;

    // Blosc's MAX_SPLITS and MIN_BUFFERSIZE.
    private const int MostParts = 16;
    private const int ShortestPart = 128;

    /// <summary>A frame may expand this many times more than <see cref="Limits"/> allows other data.</summary>
    private const double ExtraExpansion = 8;

    private enum Compressor
    {
        BloscLz = 0,
        Lz4 = 1,
        Snappy = 2,
        Zlib = 3,
        Zstd = 4,
    }

    /// <summary>Refuses a frame that unpacks to more than <paramref name="most"/> bytes.</summary>
    public static byte[] Unpack(byte[] frame, int most)
    {
        Header header = ReadHeader(frame, most);
        if (header.IsUncompressed || header.Length == 0)
            return frame.Length == HeaderLength + header.Length ? frame[HeaderLength..] : throw Malformed();

        Limits.RequireExpansion(header.Length / ExtraExpansion, frame.Length, "A Blosc chunk");
        byte[] bytes = new byte[header.Length];
        byte[] scratch = new byte[Math.Min(header.Length, header.BlockLength)];
        for (long block = 0; block * header.BlockLength < header.Length; block++)
        {
            int start = (int)(block * header.BlockLength);
            int length = Math.Min(header.BlockLength, header.Length - start);
            int offset = NumberAt(frame, HeaderLength + (sizeof(int) * block));
            Span<byte> shuffled = scratch.AsSpan(0, length);
            UnpackBlock(header, frame, offset, shuffled);
            Unshuffle(header, shuffled, bytes.AsSpan(start, length));
        }

        return bytes;
    }

    private static Header ReadHeader(byte[] frame, int most)
    {
        int length = NumberAt(frame, 4);
        int blockLength = NumberAt(frame, 8);
        int frameLength = NumberAt(frame, 12);
        int version = frame[0];
        int flags = frame[2];
        int elementSize = frame[3];

        if (version > LatestVersion || elementSize == 0 || frameLength != frame.Length)
            throw Malformed();
        if (length > most || (blockLength == 0 && length > 0))
            throw Malformed();
        return new(flags, elementSize, length, blockLength);
    }

    private static void UnpackBlock(Header header, byte[] frame, int offset, Span<byte> block)
    {
        int partCount = header.PartCount(block.Length);
        if (block.Length % partCount != 0)
            throw Malformed();
        int partLength = block.Length / partCount;
        for (int part = 0; part < partCount; part++)
        {
            int packedLength = NumberAt(frame, offset);
            offset += sizeof(int);
            if (packedLength > frame.Length - offset)
                throw Malformed();

            Span<byte> target = block.Slice(part * partLength, partLength);
            int unpackedLength = UnpackPart(header.Compressor, frame.AsSpan(offset, packedLength), target);
            if (unpackedLength != partLength)
                throw Malformed();
            offset += packedLength;
        }
    }

    /// <summary>Returns the unpacked length, or a negative number.</summary>
    private static int UnpackPart(Compressor compressor, ReadOnlySpan<byte> packed, Span<byte> target)
    {
        // A part that would not shrink is stored as it is.
        if (packed.Length == target.Length)
            return Copy(packed, target);
        return compressor switch
        {
            Compressor.BloscLz => BloscLz.Unpack(packed, target),
            Compressor.Lz4 => Decompress.Lz4(packed, target),
            Compressor.Snappy => Decompress.Snappy(packed, target),
            Compressor.Zlib => Copy(Decompress.Zlib(packed.ToArray(), target.Length), target),
            Compressor.Zstd => Decompress.Zstd(packed, target),
            _ => -1,
        };
    }

    private static int Copy(ReadOnlySpan<byte> from, Span<byte> to) => from.TryCopyTo(to) ? from.Length : -1;

    private static void Unshuffle(Header header, ReadOnlySpan<byte> shuffled, Span<byte> target)
    {
        if (header.IsBitShuffled)
            Shuffle.UndoBits(shuffled, header.ElementSize, target);
        else if (header.IsByteShuffled)
            Shuffle.UndoBytes(shuffled, header.ElementSize, target);
        else
            shuffled.CopyTo(target);
    }

    /// <summary>A length or an offset, which must lie in the frame and not be negative.</summary>
    private static int NumberAt(byte[] frame, long offset)
    {
        if (offset < 0 || offset > frame.Length - sizeof(int))
            throw Malformed();
        int number = BinaryPrimitives.ReadInt32LittleEndian(frame.AsSpan((int)offset));
        return number >= 0 ? number : throw Malformed();
    }

    private static InvalidDataException Malformed() => new("A Blosc chunk is malformed.");

    /// <summary>The lengths are in unpacked bytes.</summary>
    private readonly record struct Header(int Flags, int ElementSize, int Length, int BlockLength)
    {
        public bool IsByteShuffled => (Flags & 0x01) != 0;

        public bool IsUncompressed => (Flags & 0x02) != 0;

        public bool IsBitShuffled => (Flags & 0x04) != 0;

        public bool ForbidsSplitting => (Flags & 0x10) != 0;

        public Compressor Compressor => (Compressor)(Flags >> 5);

        /// <summary>A last block that is shorter than the others is never split.</summary>
        public int PartCount(int length)
        {
            if (ForbidsSplitting || length != BlockLength)
                return 1;
            return ElementSize <= MostParts && BlockLength / ElementSize >= ShortestPart ? ElementSize : 1;
        }
    }
}
