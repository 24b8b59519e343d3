namespace SpaceTimeDsl.Formats;

/// <summary>The bytes of a compressed stream. Memory is taken only as they really arrive, whatever length a header claims.</summary>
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
    private const int BlockLength = 1 << 17,
        BlocksPerMemoryCheck = 1 << 11,
        LongestPeek = 1 << 10;

    private List<ReadOnlyMemory<byte>>? blocks;
    private byte[]? start;

    public override void Read(long offset, Span<byte> target)
    {
        lock (gate)
            blocks ??= Unpack();
        while (!target.IsEmpty)
        {
            (long block, long within) = Math.DivRem(offset, BlockLength);
            int count = block < blocks.Count ? Math.Min(target.Length, blocks[(int)block].Length - (int)within) : 0;
            if (count <= 0)
                throw new EndOfStreamException("Its compressed data ends early.");
            blocks[(int)block].Span.Slice((int)within, count).CopyTo(target);
            target = target[count..];
            offset += count;
        }
    }

    public override void Peek(long offset, Span<byte> target)
    {
        if (start is null)
        {
            using Stream stream = open();
            byte[] first = new byte[LongestPeek];
            start = first[..stream.ReadAtLeast(first, LongestPeek, throwOnEndOfStream: false)];
        }

        if (offset + target.Length <= start.Length)
            start.AsSpan((int)offset, target.Length).CopyTo(target);
        else
            Read(offset, target);
    }

    private List<ReadOnlyMemory<byte>> Unpack()
    {
        using Stream stream = open();
        List<ReadOnlyMemory<byte>> all = [];
        for (int length = BlockLength; length == BlockLength; )
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            if (all.Count % BlocksPerMemoryCheck == BlocksPerMemoryCheck - 1)
            {
                MemoryBudget.Require(
                    execution,
                    (all.Count + (double)BlocksPerMemoryCheck) * BlockLength,
                    "Unpacking a compressed array",
                    "Save it uncompressed, or raise the limit.",
                    (long)all.Count * BlockLength
                );
            }

            byte[] block = GC.AllocateUninitializedArray<byte>(BlockLength);
            length = stream.ReadAtLeast(block, BlockLength, throwOnEndOfStream: false);
            all.Add(length == BlockLength ? block : block[..length]);
        }

        check?.Invoke(all);
        return all;
    }
}
