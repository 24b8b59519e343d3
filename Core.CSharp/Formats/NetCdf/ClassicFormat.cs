namespace SpaceTimeDsl.Formats;

/// <summary>
/// The layout of netCDF's classic formats. The header holds "CDF", a version, the number of records, and lists of the
/// dimensions, the global attributes and the variables. The data follows it. All numbers are big-endian.
/// </summary>
internal static class ClassicFormat
{
    /// <summary>CDF-1, with counts and offsets of 32 bits.</summary>
    public const byte Original = 1;

    /// <summary>CDF-2, with offsets of 64 bits.</summary>
    public const byte LongOffsets = 2;

    /// <summary>CDF-5, with counts and offsets of 64 bits.</summary>
    public const byte LongCounts = 5;

    // A list starts with a tag and a count. An empty list may have the tag of an absent one.
    public const int AbsentTag = 0;
    public const int DimensionTag = 10;
    public const int VariableTag = 11;
    public const int AttributeTag = 12;

    /// <summary>The length that marks the unlimited dimension, along which a file has records.</summary>
    public const long Unlimited = 0;

    public const int Alignment = 4;

    public static ReadOnlySpan<byte> Magic => "CDF"u8;

    /// <summary>Names, values and data are each padded to a multiple of four bytes.</summary>
    public static long Padded(long length) => (length + Alignment - 1) / Alignment * Alignment;

    public static byte[] PaddingAfter(long length) => new byte[Padded(length) - length];
}
