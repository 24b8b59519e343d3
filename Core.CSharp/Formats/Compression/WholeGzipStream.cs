using System.IO.Compression;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Unpacks gzip, and fails if it is cut short, which <see cref="GZipStream"/> takes for the end. A known member is
/// appended to the input; its text comes out last only if every member before it was whole.
/// </summary>
internal sealed class WholeGzipStream(Stream packed) : ForwardStream
{
    private readonly GZipStream unpacked = new(new Appended(packed), CompressionMode.Decompress);
    private readonly byte[] buffer = new byte[1 << 16];
    private int next;
    private int filled;

    private static ReadOnlySpan<byte> EndMark => "\0end of gzip\0"u8;

    public override int Read(Span<byte> target)
    {
        while (filled - next <= EndMark.Length)
        {
            buffer.AsSpan(next..filled).CopyTo(buffer);
            (next, filled) = (0, filled - next);
            int read = unpacked.Read(buffer.AsSpan(filled));
            if (read == 0)
            {
                return buffer.AsSpan(0, filled).SequenceEqual(EndMark)
                    ? 0
                    : throw new InvalidDataException("Its gzip stream does not end where the file does.");
            }

            filled += read;
        }

        int count = Math.Min(target.Length, filled - next - EndMark.Length);
        buffer.AsSpan(next, count).CopyTo(target);
        next += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        packed.Dispose();
        base.Dispose(disposing);
    }

    private sealed class Appended : ForwardStream
    {
        private readonly Stream first;
        private readonly MemoryStream last = new();

        public Appended(Stream first)
        {
            this.first = first;
            using (var member = new GZipStream(last, CompressionLevel.Fastest, leaveOpen: true))
                member.Write(EndMark);
            last.Position = 0;
        }

        public override int Read(Span<byte> target) =>
            first.Read(target) is > 0 and var read ? read : last.Read(target);
    }
}
