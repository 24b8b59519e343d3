using System.Buffers.Binary;

namespace SpaceTimeDsl.Formats;

/// <summary>The start of an HDF5 file, read without the library, to recognise the format and to notice a file that is cut short.</summary>
internal static class Superblock
{
    public const int LatestStart = 4096;

    /// <summary>Its offset, which is 0 or, after a block of the user's, 512, 1024 and so on; or −1.</summary>
    public static int Find(ReadOnlySpan<byte> start)
    {
        for (int offset = 0; offset < start.Length; offset = Math.Max(512, 2 * offset))
        {
            if (start[offset..] is [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10, ..])
                return offset;
        }

        return -1;
    }

    public static void RequireWhole(ReadOnlySpan<byte> start, long fileLength)
    {
        ReadOnlySpan<byte> block = start[Find(start)..];
        if (block.Length < 64)
            throw new InvalidDataException("It ends in its first block.");

        // The address of the end is the third, after fields that differ between versions.
        (int addressSize, int firstAddress) = block[8] < 2 ? (block[13], 24 + (4 * block[8])) : (block[9], 12);
        ulong end =
            addressSize == 8 ? BinaryPrimitives.ReadUInt64LittleEndian(block[(firstAddress + 16)..])
            : addressSize == 4 ? BinaryPrimitives.ReadUInt32LittleEndian(block[(firstAddress + 8)..])
            : 0;
        if (end > (ulong)fileLength)
            throw new InvalidDataException(Invariant($"It should have {end:N0} bytes, but has {fileLength:N0}."));
    }
}
