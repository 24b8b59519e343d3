using System.Buffers.Binary;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// The start of an HDF5 file, read without the library, to recognise the format and to notice a file that is cut short.
/// </summary>
internal static class Superblock
{
    /// <summary>The last offset at which it is looked for.</summary>
    public const int LatestStart = 4096;

    /// <summary>Enough of it to hold the address of the file's end, in every version.</summary>
    public const int BytesNeeded = 64;

    private const int SmallestUserBlock = 512;
    private const int VersionOffset = 8;

    private static ReadOnlySpan<byte> Signature =>
        [0x89, (byte)'H', (byte)'D', (byte)'F', (byte)'\r', (byte)'\n', 0x1A, (byte)'\n'];

    /// <summary>Its offset, which is 0 or, after a block of the user's, 512, 1024 and so on; or −1.</summary>
    public static int Find(ReadOnlySpan<byte> start)
    {
        for (int offset = 0; offset < start.Length; offset = Math.Max(SmallestUserBlock, 2 * offset))
        {
            if (start[offset..].StartsWith(Signature))
                return offset;
        }

        return -1;
    }

    public static void RequireWhole(ReadOnlySpan<byte> start, long fileLength)
    {
        ReadOnlySpan<byte> block = start[Find(start)..];
        if (block.Length < BytesNeeded)
            throw new InvalidDataException("It ends in its first block.");
        ulong end = EndOfFileAddress(block);
        if (end > (ulong)fileLength)
            throw new InvalidDataException(Invariant($"It should have {end:N0} bytes, but has {fileLength:N0}."));
    }

    /// <summary>Zero if addresses have an unusual size.</summary>
    private static ulong EndOfFileAddress(ReadOnlySpan<byte> block)
    {
        // Where each version has its "size of offsets", and its base address. The end is two addresses further on.
        (int sizeOffset, int baseOffset) = block[VersionOffset] switch
        {
            0 => (13, 24),
            1 => (13, 28),
            _ => (9, 12),
        };
        int addressSize = block[sizeOffset];
        int endOffset = baseOffset + (2 * addressSize);
        return addressSize switch
        {
            sizeof(ulong) => BinaryPrimitives.ReadUInt64LittleEndian(block[endOffset..]),
            sizeof(uint) => BinaryPrimitives.ReadUInt32LittleEndian(block[endOffset..]),
            _ => 0,
        };
    }
}
