namespace SpaceTimeDsl.Formats;

/// <summary>What the header of a classic netCDF file declares.</summary>
/// <param name="RecordCount">Null in a file that was streamed, which does not count its records.</param>
/// <param name="Attributes">The global ones.</param>
/// <param name="Variables">In the header's order.</param>
/// <param name="Length">The bytes of the header.</param>
internal sealed record ClassicHeader(
    long? RecordCount,
    Dictionary<string, object> Attributes,
    ClassicVariable[] Variables,
    long Length
);

internal readonly record struct ClassicDimension(string Name, long Length)
{
    public bool IsUnlimited => Length == ClassicFormat.Unlimited;
}

/// <summary>
/// A variable in the header, with the offset at which its data begins. If it has records, the bytes are those of one.
/// </summary>
internal sealed record ClassicVariable(
    string Name,
    ClassicDimension[] Axes,
    Dictionary<string, object> Attributes,
    NumberType Type,
    long Begin,
    long Bytes
)
{
    public bool HasRecords => Axes.Length > 0 && Axes[0].IsUnlimited;
}
