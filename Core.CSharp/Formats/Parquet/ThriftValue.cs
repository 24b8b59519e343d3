namespace SpaceTimeDsl.Formats;

/// <summary>The type that a value must have in Thrift's compact protocol.</summary>
/// <param name="Code">Its code on the wire, with one code for both truth values and one for all widths of integer.</param>
/// <param name="Parts">A list's element, or a structure's fields by their numbers from 1.</param>
internal sealed record ThriftType(int Code, params ThriftType?[] Parts)
{
    public const int Flag = 1,
        Byte = 3,
        Whole = 4,
        Double = 7,
        Text = 8,
        List = 9,
        Structure = 12;
}

/// <summary>A value in Thrift's compact protocol, of which only integers and their arrangement are kept.</summary>
/// <param name="Number">An integer's value.</param>
/// <param name="Parts">A list's elements, or a structure's known fields by their numbers from 1.</param>
internal readonly record struct ThriftValue(long Number, ThriftValue[]? Parts)
{
    /// <summary>A structure's field; zero and empty if it is absent.</summary>
    public ThriftValue this[int field] => Parts is null ? default : Parts[field - 1];

    /// <summary>Reads a structure that must end before a place in the stream.</summary>
    public static ThriftValue Read(BinaryReader reader, long end, ThriftType type) =>
        Read(reader, end, ThriftType.Structure, type, 0);

    private static InvalidDataException Malformed() => new("its metadata is malformed");

    private static ThriftValue Read(BinaryReader reader, long end, int code, ThriftType? type, int depth)
    {
        code = code switch
        {
            2 => ThriftType.Flag,
            5 or 6 => ThriftType.Whole,
            _ => code,
        };
        if (depth > Limits.Nesting || (type is not null && type.Code != code) || reader.BaseStream.Position >= end)
            throw Malformed();
        switch (code)
        {
            case ThriftType.Whole:
                return new(Signed(reader), null);
            case ThriftType.Flag or ThriftType.Byte or ThriftType.Double or ThriftType.Text:
                long length =
                    code == ThriftType.Text ? Length(reader, end)
                    : code == ThriftType.Double ? 8
                    : 1;
                reader.BaseStream.Position += length;
                return default;
            case ThriftType.List:
                byte head = reader.ReadByte();
                List<ThriftValue> elements = [];
                for (long count = head >> 4 == 15 ? Length(reader, end) : head >> 4; count > 0; count--)
                    elements.Add(Read(reader, end, head & 15, type?.Parts[0], depth + 1));
                return new(0, [.. elements]);
            case ThriftType.Structure:
                return ReadFields(reader, end, type?.Parts ?? [], depth);
            default:
                throw Malformed();
        }
    }

    /// <summary>A field starts with the step from the last field's number, and its type. A truth value is in its type.</summary>
    private static ThriftValue ReadFields(BinaryReader reader, long end, ThriftType?[] types, int depth)
    {
        var fields = new ThriftValue[types.Length];
        for (long number = 0, head; (head = reader.ReadByte()) != 0; )
        {
            number = head >> 4 == 0 ? Signed(reader) : number + (head >> 4);
            ThriftType? type = number >= 1 && number <= types.Length ? types[number - 1] : null;
            if (number is < 1 or > short.MaxValue)
                throw Malformed();
            if ((head & 15) is 1 or 2 && type is null or { Code: ThriftType.Flag })
                continue;
            ThriftValue value = Read(reader, end, (int)head & 15, type, depth + 1);
            if (type is not null)
                fields[number - 1] = value;
        }

        return reader.BaseStream.Position <= end ? new(0, fields) : throw Malformed();
    }

    /// <summary>The sign is the lowest bit.</summary>
    private static long Signed(BinaryReader reader)
    {
        long coded = reader.Read7BitEncodedInt64();
        return (coded >>> 1) ^ -(coded & 1);
    }

    private static long Length(BinaryReader reader, long end) =>
        reader.Read7BitEncodedInt64() is >= 0 and var length && length <= end - reader.BaseStream.Position
            ? length
            : throw Malformed();
}
