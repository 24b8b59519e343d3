using PureHDF;

namespace SpaceTimeDsl.Formats;

/// <summary>Reads the attributes of a group or a dataset.</summary>
internal static class Hdf5Attributes
{
    /// <summary>Those that are a text or numbers, and are neither empty nor huge.</summary>
    public static Dictionary<string, object> Of(IH5Object owner)
    {
        Dictionary<string, object> attributes = [];
        foreach (IH5Attribute attribute in owner.Attributes())
        {
            if (ValueOf(attribute) is object value)
                attributes[attribute.Name] = value;
        }

        return attributes;
    }

    private static object? ValueOf(IH5Attribute attribute)
    {
        long count = Hdf5Types.CountOf(attribute.Space);
        if (count == 0 || count * attribute.Type.Size > Limits.TextBytes)
            return null;
        if (Hdf5Types.NumberTypeOf(attribute.Type) is NumberType type)
            return Numbers.Of(type, new AttributeValues(attribute, (int)count).ReadNumbers(type.Size));
        if (count == 1 && IsText(attribute.Type))
            return attribute.Read<string?[]>()[0]?.TrimEnd('\0') ?? "";
        return null;
    }

    private static bool IsText(IH5DataType type) =>
        type.Class == H5DataTypeClass.String || Hdf5Types.IsVariableLengthText(type);

    private sealed class AttributeValues(IH5Attribute attribute, int count) : Hdf5Values
    {
        public override T[] Read<T>() => attribute.Read<T[]>();

        public override byte[] ReadRaw(int size)
        {
            byte[] bytes = new byte[count * size];
            attribute.Read(bytes);
            return bytes;
        }
    }
}
