using System.Buffers.Binary;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>A tagged data element of a Level 5 MAT file.</summary>
/// <param name="Source">The file, or the unpacked variable, that holds it.</param>
/// <param name="BigEndian">The file's byte order.</param>
/// <param name="Type">Its code for the type of data.</param>
/// <param name="Start">Where its data begins.</param>
/// <param name="Length">The bytes of its data.</param>
/// <param name="Next">Where the next element begins.</param>
internal sealed record MatElement(ByteSource Source, bool BigEndian, int Type, long Start, long Length, long Next)
{
    public const int Matrix = 14,
        Compressed = 15;

    private const int Utf8 = 16;

    public NumberType NumberType =>
        Type switch
        {
            1 => new('i', 1, BigEndian),
            2 or Utf8 => new('u', 1, BigEndian),
            3 => new('i', 2, BigEndian),
            4 or 17 => new('u', 2, BigEndian),
            5 => new('i', 4, BigEndian),
            6 or 18 => new('u', 4, BigEndian),
            7 => new('f', 4, BigEndian),
            9 => new('f', 8, BigEndian),
            12 => new('i', 8, BigEndian),
            13 => new('u', 8, BigEndian),
            _ => throw new InvalidDataException(Invariant($"It has data of type {Type} where numbers belong.")),
        };

    /// <summary>Up to four bytes of data may share eight with their tag. Other elements are padded to eights, unless compressed.</summary>
    public static MatElement At(ByteSource source, bool bigEndian, long offset, long end)
    {
        Span<byte> tag = stackalloc byte[8];
        source.Peek(offset, tag);
        (uint type, uint length) = bigEndian
            ? (BinaryPrimitives.ReadUInt32BigEndian(tag), BinaryPrimitives.ReadUInt32BigEndian(tag[4..]))
            : (BinaryPrimitives.ReadUInt32LittleEndian(tag), BinaryPrimitives.ReadUInt32LittleEndian(tag[4..]));
        MatElement element =
            type >> 16 != 0
                ? new(source, bigEndian, (ushort)type, offset + 4, type >> 16, offset + 8)
                : new(
                    source,
                    bigEndian,
                    (int)type,
                    offset + 8,
                    length,
                    offset + 8 + (type == Compressed ? length : (length + 7L) & -8)
                );
        return element.Start + element.Length <= Math.Min(end, element.Next)
            ? element
            : throw new InvalidDataException("An element runs past the end of what holds it.");
    }

    /// <summary>The elements that this one consists of.</summary>
    public IEnumerable<MatElement> Parts()
    {
        for (long offset = Start; offset < Start + Length; )
        {
            MatElement part = At(Source, BigEndian, offset, Start + Length);
            yield return part;
            offset = part.Next;
        }
    }

    public byte[] Bytes()
    {
        byte[] bytes =
            Length <= Limits.HeaderBytes
                ? new byte[Length]
                : throw new InvalidDataException("It has a name, a shape or a text of more than 64 MiB.");
        Source.Peek(Start, bytes);
        return bytes;
    }

    public long[] Wholes() =>
        Length <= 8 * Limits.Axes
            ? Array.ConvertAll(Numbers.Of(NumberType, Bytes()).Values, value => (long)value)
            : throw new InvalidDataException("An array has more than 32 axes.");

    public string Text()
    {
        if (Type == Utf8)
            return Encoding.UTF8.GetString(Bytes());
        return string.Concat(
            Numbers
                .Of(NumberType, Bytes())
                .Values.Select(code =>
                    code > char.MaxValue && Rune.IsValid((int)code) ? char.ConvertFromUtf32((int)code) : $"{(char)code}"
                )
        );
    }
}
