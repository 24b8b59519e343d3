using System.Buffers.Binary;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>The data types of a Level 5 MAT file, which its specification calls miINT8 and so on.</summary>
internal enum MatType
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
    Utf8 = 16,
    Utf16 = 17,
    Utf32 = 18,
}

/// <summary>A data element of a Level 5 MAT file: a tag with its type and length, and then its data.</summary>
/// <param name="Source">The file, or the unpacked variable, that holds it.</param>
/// <param name="BigEndian">The file's byte order.</param>
/// <param name="Type">The type of its data.</param>
/// <param name="Start">Where its data begins.</param>
/// <param name="Length">The bytes of its data.</param>
/// <param name="Next">Where the next element begins.</param>
internal sealed record MatElement(ByteSource Source, bool BigEndian, MatType Type, long Start, long Length, long Next)
{
    private const int TagLength = 8;
    private const int SmallTagLength = 4;
    private const int Alignment = 8;

    public NumberType NumberType =>
        Type switch
        {
            MatType.Int8 => new('i', 1, BigEndian),
            MatType.UInt8 or MatType.Utf8 => new('u', 1, BigEndian),
            MatType.Int16 => new('i', 2, BigEndian),
            MatType.UInt16 or MatType.Utf16 => new('u', 2, BigEndian),
            MatType.Int32 => new('i', 4, BigEndian),
            MatType.UInt32 or MatType.Utf32 => new('u', 4, BigEndian),
            MatType.Single => new('f', 4, BigEndian),
            MatType.Double => new('f', 8, BigEndian),
            MatType.Int64 => new('i', 8, BigEndian),
            MatType.UInt64 => new('u', 8, BigEndian),
            _ => throw new InvalidDataException(Invariant($"It has data of type {(int)Type} where numbers belong.")),
        };

    /// <summary>The element whose tag is at an offset, and whose data must not pass an end.</summary>
    public static MatElement At(ByteSource source, bool bigEndian, long offset, long end)
    {
        MatElement element = ReadTag(source, bigEndian, offset);
        if (element.Start + element.Length > Math.Min(end, element.Next))
            throw new InvalidDataException("An element runs past the end of what holds it.");
        return element;
    }

    /// <summary>The elements that follow one another from a start to an end, each read when it is reached.</summary>
    public static IEnumerable<MatElement> Between(ByteSource source, bool bigEndian, long start, long end)
    {
        long offset = start;
        while (offset < end)
        {
            MatElement element = At(source, bigEndian, offset, end);
            yield return element;
            offset = element.Next;
        }
    }

    /// <summary>The elements that this one consists of.</summary>
    public IEnumerable<MatElement> Parts() => Between(Source, BigEndian, Start, Start + Length);

    public byte[] Bytes()
    {
        if (Length > Limits.HeaderBytes)
            throw new InvalidDataException("It has a name, a shape or a text of more than 64 MiB.");
        byte[] bytes = new byte[Length];
        Source.Peek(Start, bytes);
        return bytes;
    }

    /// <summary>A few whole numbers, such as a shape.</summary>
    public long[] Wholes()
    {
        if (Length > sizeof(long) * Limits.Axes)
            throw new InvalidDataException("An array has more than 32 axes.");
        return Array.ConvertAll(Values(), value => (long)value);
    }

    public string Text() =>
        Type == MatType.Utf8 ? Encoding.UTF8.GetString(Bytes()) : string.Concat(Values().Select(Character));

    private static MatElement ReadTag(ByteSource source, bool bigEndian, long offset)
    {
        Span<byte> tag = stackalloc byte[TagLength];
        source.Peek(offset, tag);
        uint first = Word(tag, bigEndian);

        // In the small format the first word holds both length and type, and the second up to four bytes of data.
        uint smallLength = first >> 16;
        if (smallLength != 0)
        {
            var smallType = (MatType)(first & 0xFFFF);
            return new(source, bigEndian, smallType, offset + SmallTagLength, smallLength, offset + TagLength);
        }

        var type = (MatType)first;
        long start = offset + TagLength;
        long length = Word(tag[sizeof(uint)..], bigEndian);
        long padded = type == MatType.Compressed ? length : (length + Alignment - 1) / Alignment * Alignment;
        return new(source, bigEndian, type, start, length, start + padded);
    }

    private static uint Word(ReadOnlySpan<byte> bytes, bool bigEndian) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    /// <summary>A code is a unit of UTF-16, or a whole character beyond them.</summary>
    private static string Character(double code) =>
        code > char.MaxValue && Rune.IsValid((int)code) ? char.ConvertFromUtf32((int)code) : $"{(char)code}";

    private double[] Values() => Numbers.Of(NumberType, Bytes()).Values;
}
