namespace SpaceTimeDsl.Formats;

/// <summary>The codes of types in Thrift's compact protocol.</summary>
internal enum ThriftCode
{
    True = 1,
    False = 2,
    Byte = 3,
    Int16 = 4,
    Int32 = 5,
    Int64 = 6,
    Double = 7,
    Binary = 8,
    List = 9,
    Structure = 12,
}

/// <summary>The type that a value must have. Integers of all widths are written alike, and count as one.</summary>
/// <param name="Code">Its code, or the first of them if it has several.</param>
/// <param name="Parts">A list's element, or a structure's fields by their numbers from 1.</param>
internal sealed record ThriftType(ThriftCode Code, params ThriftType?[] Parts)
{
    public static readonly ThriftType Flag = new(ThriftCode.True);
    public static readonly ThriftType OneByte = new(ThriftCode.Byte);
    public static readonly ThriftType Whole = new(ThriftCode.Int16);
    public static readonly ThriftType Real = new(ThriftCode.Double);
    public static readonly ThriftType Text = new(ThriftCode.Binary);

    public static ThriftType ListOf(ThriftType element) => new(ThriftCode.List, element);

    /// <summary>A field that is null, or comes after these, may have any type.</summary>
    public static ThriftType Structure(params ThriftType?[] fields) => new(ThriftCode.Structure, fields);

    public bool Allows(ThriftCode code) =>
        code switch
        {
            ThriftCode.False => Code == ThriftCode.True,
            ThriftCode.Int32 or ThriftCode.Int64 => Code == ThriftCode.Int16,
            _ => Code == code,
        };
}
