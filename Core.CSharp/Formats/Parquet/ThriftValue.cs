namespace SpaceTimeDsl.Formats;

/// <summary>A value in Thrift's compact protocol, of which only integers and their arrangement are kept.</summary>
/// <param name="Number">An integer's value.</param>
/// <param name="Parts">A list's elements, or a structure's known fields by their numbers from 1.</param>
internal readonly record struct ThriftValue(long Number, ThriftValue[]? Parts)
{
    /// <summary>A structure's field; zero and empty if it is absent.</summary>
    public ThriftValue this[int field] => Parts is null ? default : Parts[field - 1];
}
