using Microsoft.Win32.SafeHandles;

namespace SpaceTimeDsl.Formats;

/// <summary>The bytes of an open file.</summary>
internal sealed class FileBytes(FileStream stream) : ByteSource
{
    private readonly SafeFileHandle file = stream.SafeFileHandle;

    public override void Read(long offset, Span<byte> target)
    {
        while (!target.IsEmpty)
        {
            int read = RandomAccess.Read(file, target, offset);
            if (read == 0)
                throw new EndOfStreamException("It ends in the middle of its data.");
            target = target[read..];
            offset += read;
        }
    }
}
