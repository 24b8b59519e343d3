namespace SpaceTimeDsl.Formats;

/// <summary>
/// The bytes of a compressed stream. Memory is taken only as they really arrive, whatever length a header claims.
/// </summary>
/// <param name="open">Starts unpacking from the beginning.</param>
/// <param name="gate">Shared by all that read from one file.</param>
/// <param name="execution">Memory and cancellation.</param>
/// <param name="check">Is shown all the bytes once they are unpacked, and may object.</param>
internal sealed class UnpackedBytes(
    Func<Stream> open,
    Lock gate,
    Execution execution,
    Action<List<ReadOnlyMemory<byte>>>? check = null
) : ByteSource
{
    private const int BlockLength = 1 << 17;
    private const int BlocksPerMemoryCheck = 1 << 11;
    private const int LongestPeek = 1 << 10;

    /// <summary>All the bytes, once any are read. Only the last block is shorter than the others.</summary>
    private List<ReadOnlyMemory<byte>>? blocks;

    /// <summary>The first bytes, once any are peeked at.</summary>
    private byte[]? start;

    public override void Read(long offset, Span<byte> target)
    {
        lock (gate)
            blocks ??= UnpackAll();
        while (!target.IsEmpty)
        {
            (long index, long within) = Math.DivRem(offset, BlockLength);
            if (index >= blocks.Count || within >= blocks[(int)index].Length)
                throw new EndOfStreamException("Its compressed data ends early.");

            ReadOnlySpan<byte> rest = blocks[(int)index].Span[(int)within..];
            int count = Math.Min(target.Length, rest.Length);
            rest[..count].CopyTo(target);
            target = target[count..];
            offset += count;
        }
    }

    public override void Peek(long offset, Span<byte> target)
    {
        start ??= UnpackStart();
        if (offset + target.Length <= start.Length)
            start.AsSpan((int)offset, target.Length).CopyTo(target);
        else
            Read(offset, target);
    }

    /// <summary>The next bytes, which are fewer than asked for only at the end.</summary>
    private static byte[] ReadUpTo(Stream stream, int most)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(most);
        int length = stream.ReadAtLeast(bytes, most, throwOnEndOfStream: false);
        return length == most ? bytes : bytes[..length];
    }

    private byte[] UnpackStart()
    {
        using Stream stream = open();
        return ReadUpTo(stream, LongestPeek);
    }

    private List<ReadOnlyMemory<byte>> UnpackAll()
    {
        using Stream stream = open();
        List<ReadOnlyMemory<byte>> all = [];
        do
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            if ((all.Count + 1) % BlocksPerMemoryCheck == 0)
                RequireRoomUntilNextCheck(all.Count);
            all.Add(ReadUpTo(stream, BlockLength));
        } while (all[^1].Length == BlockLength);

        check?.Invoke(all);
        return all;
    }

    private void RequireRoomUntilNextCheck(long blocksHeld)
    {
        long held = blocksHeld * BlockLength;
        double needed = (blocksHeld + BlocksPerMemoryCheck) * BlockLength;
        MemoryBudget.Require(
            execution,
            needed,
            "Unpacking a compressed array",
            "Save it uncompressed, or raise the limit.",
            held
        );
    }
}
