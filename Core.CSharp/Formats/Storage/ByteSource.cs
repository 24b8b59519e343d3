namespace SpaceTimeDsl.Formats;

/// <summary>Bytes that can be read at any offset, concurrently.</summary>
internal abstract class ByteSource
{
    /// <summary>Fills the target, or fails.</summary>
    public abstract void Read(long offset, Span<byte> target);

    /// <summary>For headers: like <see cref="Read"/>, but without unpacking and checking all that follows.</summary>
    public virtual void Peek(long offset, Span<byte> target) => Read(offset, target);

    /// <summary>Reads the elements of an array that lies in one piece from an offset on.</summary>
    public ElementReader ElementsFrom(long offset, int elementSize) =>
        (index, target) => Read(offset + (index * elementSize), target);
}
