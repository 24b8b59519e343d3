using System.IO.Compression;

namespace SpaceTimeDsl.Formats;

/// <summary>An element of the type miCOMPRESSED, whose data is another element in a zlib stream.</summary>
internal static class CompressedElement
{
    /// <summary>The element inside. Only its start is unpacked until its data is read.</summary>
    public static MatElement Open(MatElement compressed, Execution execution)
    {
        Stream Unpacking() => new ZLibStream(new PackedData(compressed), CompressionMode.Decompress);

        var unpacked = new UnpackedBytes(Unpacking, new Lock(), execution);
        long longest = Limits.DeflateExpansion * compressed.Length;
        return MatElement.At(unpacked, compressed.BigEndian, offset: 0, end: longest);
    }

    /// <summary>
    /// Fails when asked for more than the element holds. That means that the stream is cut short, which zlib would
    /// take for its end.
    /// </summary>
    private sealed class PackedData(MatElement element) : ForwardStream
    {
        private long done;

        public override int Read(Span<byte> target)
        {
            if (done >= element.Length)
                throw new InvalidDataException("A compressed array ends early.");
            int count = (int)Math.Min(target.Length, element.Length - done);
            element.Source.Read(element.Start + done, target[..count]);
            done += count;
            return count;
        }
    }
}
