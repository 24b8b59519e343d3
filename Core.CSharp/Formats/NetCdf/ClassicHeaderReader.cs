using System.Buffers.Binary;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Reads the header of a classic netCDF file, with a method for each rule of the format's grammar.</summary>
internal sealed class ClassicHeaderReader(Stream stream, long fileLength)
{
    private int version;

    private bool HasLongCounts => version == ClassicFormat.LongCounts;

    public static ClassicHeader Read(Stream file) =>
        new ClassicHeaderReader(new BufferedStream(file), file.Length).ReadHeader();

    private ClassicHeader ReadHeader()
    {
        byte[] magicAndVersion = ReadPadded(ClassicFormat.Magic.Length + 1);
        version = magicAndVersion[^1];
        long? recordCount = ReadRecordCount();
        ClassicDimension[] dimensions = ReadList(ClassicFormat.DimensionTag, ReadDimension);
        Dictionary<string, object> attributes = ReadAttributes();
        ClassicVariable[] variables = ReadList(ClassicFormat.VariableTag, () => ReadVariable(dimensions));
        return new(recordCount, attributes, variables, stream.Position);
    }

    /// <summary>A file that was streamed has all bits set here.</summary>
    private long? ReadRecordCount()
    {
        long streaming = HasLongCounts ? -1 : uint.MaxValue;
        long count = ReadUncheckedCount();
        return count == streaming ? null : count;
    }

    private ClassicDimension ReadDimension()
    {
        string name = ReadName();
        return new(name, ReadCount());
    }

    private ClassicVariable ReadVariable(ClassicDimension[] dimensions)
    {
        string name = ReadName();
        ClassicDimension[] axes = ReadAxes(dimensions);
        Dictionary<string, object> attributes = ReadAttributes();
        NumberType type = ReadType();

        // The size that is stored here overflows for large variables, so it is worked out from the shape.
        _ = ReadUncheckedCount();
        long begin = version == ClassicFormat.Original ? ReadUInt32() : ReadInt64();
        long[] shapeOfOneRecord = Array.ConvertAll(axes, axis => axis.IsUnlimited ? 1 : axis.Length);
        return new(name, axes, attributes, type, begin, type.Size * Limits.Count(shapeOfOneRecord));
    }

    private ClassicDimension[] ReadAxes(ClassicDimension[] dimensions)
    {
        long count = ReadCount();
        if (count > Limits.Axes)
            throw new InvalidDataException("A variable has more than 32 axes.");

        var axes = new ClassicDimension[count];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            long id = ReadCount();
            if (id >= dimensions.Length || (axis > 0 && dimensions[id].IsUnlimited))
            {
                throw new InvalidDataException(
                    "A variable has an axis that does not exist, or an unlimited one that is not its first."
                );
            }

            axes[axis] = dimensions[id];
        }

        return axes;
    }

    private Dictionary<string, object> ReadAttributes()
    {
        Dictionary<string, object> attributes = [];
        int count = ReadListLength(ClassicFormat.AttributeTag);
        for (int i = 0; i < count; i++)
        {
            string name = ReadName();
            attributes[name] = ReadAttributeValue();
        }

        return attributes;
    }

    private object ReadAttributeValue()
    {
        NumberType type = ReadType();
        long count = ReadCount();
        byte[] bytes = ReadPadded((double)count * type.Size);
        return ClassicTypes.IsCharacter(type) ? Encoding.UTF8.GetString(bytes).TrimEnd('\0') : Numbers.Of(type, bytes);
    }

    private T[] ReadList<T>(int tag, Func<T> readItem)
    {
        var items = new T[ReadListLength(tag)];
        for (int i = 0; i < items.Length; i++)
            items[i] = readItem();
        return items;
    }

    private int ReadListLength(int expectedTag)
    {
        long tag = ReadUInt32();
        long count = ReadCount();
        bool isPresent = tag == expectedTag && count <= Limits.Variables;
        bool isAbsent = tag == ClassicFormat.AbsentTag && count == 0;
        if (!isPresent && !isAbsent)
            throw new InvalidDataException(Invariant($"Its header is malformed before byte {stream.Position}."));
        return (int)count;
    }

    private NumberType ReadType() => ClassicTypes.Of((int)ReadUInt32());

    private string ReadName() => Encoding.UTF8.GetString(ReadPadded(ReadCount()));

    private long ReadCount()
    {
        long count = ReadUncheckedCount();
        return count >= 0 ? count : throw new InvalidDataException("Its header has a negative count.");
    }

    private long ReadUncheckedCount() => HasLongCounts ? ReadInt64() : ReadUInt32();

    private long ReadUInt32() => BinaryPrimitives.ReadUInt32BigEndian(ReadPadded(sizeof(uint)));

    private long ReadInt64() => BinaryPrimitives.ReadInt64BigEndian(ReadPadded(sizeof(long)));

    /// <summary>Reads bytes and passes their padding. The length is a double, which no claim can overflow.</summary>
    private byte[] ReadPadded(double length)
    {
        if (stream.Position + length > Math.Min(fileLength, Limits.HeaderBytes))
            throw new InvalidDataException("Its header runs past the end of the file, or past 64 MiB.");
        byte[] bytes = new byte[ClassicFormat.Padded((long)length)];
        stream.ReadExactly(bytes);
        return bytes.Length == length ? bytes : bytes[..(int)length];
    }
}
