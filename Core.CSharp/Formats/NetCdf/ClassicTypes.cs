namespace SpaceTimeDsl.Formats;

/// <summary>netCDF's types, by their codes in the classic format: NC_BYTE, NC_CHAR and so on.</summary>
internal static class ClassicTypes
{
    public const int Byte = 1;
    public const int Character = 2;
    public const int Short = 3;
    public const int Integer = 4;
    public const int Float = 5;
    public const int Double = 6;
    public const int UnsignedByte = 7;
    public const int UnsignedShort = 8;
    public const int UnsignedInteger = 9;
    public const int Int64 = 10;
    public const int UnsignedInt64 = 11;

    /// <summary>NC_FILL_FLOAT and NC_FILL_DOUBLE.</summary>
    private const double RealFill = 9.969209968386869e36;

    public static NumberType Of(int code) =>
        code switch
        {
            Byte => new('i', 1, BigEndian: true),
            Character => new('S', 1, BigEndian: true),
            Short => new('i', 2, BigEndian: true),
            Integer => new('i', 4, BigEndian: true),
            Float => new('f', 4, BigEndian: true),
            Double => new('f', 8, BigEndian: true),
            UnsignedByte => new('u', 1, BigEndian: true),
            UnsignedShort => new('u', 2, BigEndian: true),
            UnsignedInteger => new('u', 4, BigEndian: true),
            Int64 => new('i', 8, BigEndian: true),
            UnsignedInt64 => new('u', 8, BigEndian: true),
            _ => throw new InvalidDataException(Invariant($"It has a value of the unknown type {code}.")),
        };

    public static bool IsCharacter(NumberType type) => type == Of(Character);

    /// <summary>
    /// What the netCDF library puts in elements that were never written. For bytes, every value counts as data.
    /// </summary>
    public static double? DefaultFill(NumberType type) =>
        (type.Kind, type.Size) switch
        {
            ('f', 4 or 8) => RealFill,
            ('i', 2) => -short.MaxValue,
            ('i', 4) => -int.MaxValue,
            ('i', 8) => -long.MaxValue,
            ('u', 2) => ushort.MaxValue,
            ('u', 4) => uint.MaxValue,
            ('u', 8) => ulong.MaxValue,
            _ => null,
        };
}
