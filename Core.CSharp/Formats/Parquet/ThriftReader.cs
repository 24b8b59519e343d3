namespace SpaceTimeDsl.Formats;

/// <summary>Reads Thrift's compact protocol, and refuses whatever has the wrong type or passes an end.</summary>
/// <param name="reader">At the start of a value.</param>
/// <param name="end">The place in its stream that no value may pass.</param>
internal sealed class ThriftReader(BinaryReader reader, long end)
{
    /// <summary>The byte that ends a structure.</summary>
    private const byte Stop = 0;

    /// <summary>In place of a list's length, says that the length follows.</summary>
    private const int LongList = 15;

    private long BytesLeft => end - reader.BaseStream.Position;

    public ThriftValue ReadStructure(ThriftType type) => Read(ThriftCode.Structure, type, depth: 0);

    private static InvalidDataException Malformed() => new("its metadata is malformed");

    /// <summary>A list or a field starts with a byte that holds a small number above the code of a type.</summary>
    private static (int Number, ThriftCode Code) Split(byte header) => (header >> 4, (ThriftCode)(header & 0x0F));

    /// <summary>Reads a value that has a code. Without a type that is expected, any will do.</summary>
    private ThriftValue Read(ThriftCode code, ThriftType? expected, int depth)
    {
        if (depth > Limits.Nesting || expected?.Allows(code) == false || BytesLeft <= 0)
            throw Malformed();
        return code switch
        {
            ThriftCode.Int16 or ThriftCode.Int32 or ThriftCode.Int64 => new(ReadSigned(), Parts: null),
            ThriftCode.True or ThriftCode.False or ThriftCode.Byte => Skip(sizeof(byte)),
            ThriftCode.Double => Skip(sizeof(double)),
            ThriftCode.Binary => Skip(ReadLength()),
            ThriftCode.List => ReadElements(expected?.Parts[0], depth),
            ThriftCode.Structure => ReadFields(expected?.Parts ?? [], depth),
            _ => throw Malformed(),
        };
    }

    private ThriftValue Skip(long length)
    {
        reader.BaseStream.Position += length;
        return default;
    }

    private ThriftValue ReadElements(ThriftType? expected, int depth)
    {
        (int shortCount, ThriftCode code) = Split(reader.ReadByte());
        long count = shortCount == LongList ? ReadLength() : shortCount;
        List<ThriftValue> elements = [];
        for (long i = 0; i < count; i++)
            elements.Add(Read(code, expected, depth + 1));
        return new(Number: 0, [.. elements]);
    }

    private ThriftValue ReadFields(ThriftType?[] types, int depth)
    {
        var fields = new ThriftValue[types.Length];
        long number = 0;
        while (true)
        {
            byte header = reader.ReadByte();
            if (header == Stop)
                return BytesLeft >= 0 ? new(Number: 0, fields) : throw Malformed();

            // A field's number is a step from the last one's, or else follows in full.
            (int step, ThriftCode code) = Split(header);
            number = step == 0 ? ReadSigned() : number + step;
            if (number is < 1 or > short.MaxValue)
                throw Malformed();

            ThriftType? expected = number <= types.Length ? types[number - 1] : null;
            ThriftValue value = ReadField(code, expected, depth + 1);
            if (expected is not null)
                fields[number - 1] = value;
        }
    }

    /// <summary>In a field, unlike in a list, a truth value is its code and has no byte of its own.</summary>
    private ThriftValue ReadField(ThriftCode code, ThriftType? expected, int depth)
    {
        if (code is not (ThriftCode.True or ThriftCode.False))
            return Read(code, expected, depth);
        return expected is null || expected.Allows(code) ? default : throw Malformed();
    }

    /// <summary>In the zigzag coding, whose lowest bit is the sign.</summary>
    private long ReadSigned()
    {
        long coded = reader.Read7BitEncodedInt64();
        return (coded >>> 1) ^ -(coded & 1);
    }

    private long ReadLength()
    {
        long length = reader.Read7BitEncodedInt64();
        return length >= 0 && length <= BytesLeft ? length : throw Malformed();
    }
}
