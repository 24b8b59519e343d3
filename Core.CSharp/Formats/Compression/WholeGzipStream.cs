using System.IO.Compression;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Unpacks gzip, and fails if it is cut short, which <see cref="GZipStream"/> takes for the end. A known member is
/// appended to the input; its text comes out last only if every member before it was whole.
/// </summary>
internal sealed class WholeGzipStream(Stream packed) : ForwardStream
{
    private const int BufferLength = 1 << 16;

    private readonly GZipStream unpacked = new(new WithEndMark(packed), CompressionMode.Decompress);

    // The bytes from next to filled are unpacked, but not yet handed out.
    private readonly byte[] buffer = new byte[BufferLength];
    private int next;
    private int filled;

    private static ReadOnlySpan<byte> EndMark => "\0end of gzip\0"u8;

    /// <summary>The last bytes are held back, as they may be the mark.</summary>
    private int Available => filled - next - EndMark.Length;

    public override int Read(Span<byte> target)
    {
        while (Available <= 0)
        {
            if (TryUnpackMore())
                continue;
            if (!buffer.AsSpan(next..filled).SequenceEqual(EndMark))
                throw new InvalidDataException("Its gzip stream does not end where the file does.");
            return 0;
        }

        int count = Math.Min(target.Length, Available);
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

    /// <summary>Moves the bytes that are held back to the front, and unpacks more behind them.</summary>
    private bool TryUnpackMore()
    {
        buffer.AsSpan(next..filled).CopyTo(buffer);
        filled -= next;
        next = 0;
        int read = unpacked.Read(buffer.AsSpan(filled));
        filled += read;
        return read > 0;
    }

    /// <summary>A packed stream, followed by a gzip member that holds the mark.</summary>
    private sealed class WithEndMark : ForwardStream
    {
        private readonly Stream first;
        private readonly MemoryStream last = new();

        public WithEndMark(Stream first)
        {
            this.first = first;
            using (var member = new GZipStream(last, CompressionLevel.Fastest, leaveOpen: true))
                member.Write(EndMark);
            last.Position = 0;
        }

        public override int Read(Span<byte> target)
        {
            int read = first.Read(target);
            return read > 0 ? read : last.Read(target);
        }
    }
}
