using System.Buffers.Binary;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Builds the header of a CDF-2 file, with a method for each rule of the format's grammar.</summary>
internal sealed class ClassicHeaderWriter
{
    private readonly List<byte> header = [.. ClassicFormat.Magic, ClassicFormat.LongOffsets];

    public byte[] ToArray() => [.. header];

    public void WriteUInt32(long value)
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, (uint)value);
        header.AddRange(bytes);
    }

    public void WriteOffset(long offset)
    {
        WriteUInt32(offset >> 32);
        WriteUInt32(offset);
    }

    public void StartList(int tag, int count)
    {
        WriteUInt32(tag);
        WriteUInt32(count);
    }

    /// <summary>A name, or the characters of an attribute.</summary>
    public void WriteText(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        WriteUInt32(bytes.Length);
        header.AddRange(bytes);
        header.AddRange(ClassicFormat.PaddingAfter(bytes.Length));
    }

    /// <summary>Each value is a string, a double or an array of integers.</summary>
    public void WriteAttributes((string Name, object Value)[] attributes)
    {
        int tag = attributes.Length == 0 ? ClassicFormat.AbsentTag : ClassicFormat.AttributeTag;
        StartList(tag, attributes.Length);
        foreach ((string name, object value) in attributes)
        {
            WriteText(name);
            if (value is string text)
            {
                WriteUInt32(ClassicTypes.Character);
                WriteText(text);
            }
            else if (value is int[] integers)
            {
                WriteUInt32(ClassicTypes.Integer);
                WriteUInt32(integers.Length);
                Array.ForEach(integers, integer => WriteUInt32(integer));
            }
            else
            {
                WriteUInt32(ClassicTypes.Double);
                WriteOneDouble(value as double? ?? 0);
            }
        }
    }

    private void WriteOneDouble(double value)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        BinaryPrimitives.WriteDoubleBigEndian(bytes, value);
        WriteUInt32(1);
        header.AddRange(bytes);
    }
}
