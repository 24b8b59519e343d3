using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// A file as a library sees it. A damaged file can send a library round in circles; but it reads on each round, so
/// here it can be stopped once one call has read far more than the file holds, or has filled the stack.
/// </summary>
internal sealed class GuardedStream(FileStream file, string path, string format, CancellationToken cancellation)
    : Stream
{
    // One call may read the free bytes, plus a multiple of the file. Each read also has a cost of its own, so that
    // tiny reads cannot go on for long.
    private const long FreeBytes = 1 << 28;
    private const long TimesTheFile = 64;
    private const long CostOfARead = 64;

    private const int BufferLength = 1 << 12;

    private readonly BufferedStream source = new(file, BufferLength);
    private readonly Lock gate = new();
    private long allowance;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = file.Length;

    public override long Position
    {
        get => source.Position;
        set => source.Position = value;
    }

    /// <summary>Runs one call of the library, which reports damage by exceptions of every kind.</summary>
    public T Call<T>(Func<T> call)
    {
        lock (gate)
        {
            allowance = FreeBytes + (TimesTheFile * Length);
            try
            {
                return call();
            }
            catch (Exception error) when (error is not (InputException or OperationCanceledException))
            {
                cancellation.ThrowIfCancellationRequested();
                string cause = UserText.Printable(error.GetBaseException().Message.TrimEnd('.'));
                throw new InputException(
                    $"{path} is damaged, or uses a part of {format} that cannot be read ({cause}). "
                        + "Copy it again, or save it in a plainer form.",
                    error
                );
            }
        }
    }

    /// <inheritdoc cref="Call{T}"/>
    public void Call(Action call) =>
        Call(() =>
        {
            call();
            return true;
        });

    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        allowance -= CostOfARead + buffer.Length;
        if (allowance < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new InvalidDataException(
                "its structures are larger than the file, or refer to each other in a circle"
            );
        }

        int read = source.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        if (read == 0 && !buffer.IsEmpty)
            throw new EndOfStreamException("it refers to a place beyond its end");
        return read;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override long Seek(long offset, SeekOrigin origin) => source.Seek(offset, origin);

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush() { }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }
}
