using PureHDF;

namespace SpaceTimeDsl.Formats;

/// <summary>Translates HDF5's datatypes and dataspaces into types and shapes.</summary>
internal static class Hdf5Types
{
    /// <summary>Null for anything but plain numbers. Their byte order is undone when they are read.</summary>
    public static NumberType? NumberTypeOf(IH5DataType type)
    {
        if (type.Class == H5DataTypeClass.FloatingPoint && type.Size is 2 or 4 or 8)
            return new('f', type.Size, BigEndian: false);
        if (type.Class == H5DataTypeClass.FixedPoint && type.Size is 1 or 2 or 4 or 8)
            return new(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size, BigEndian: false);
        return null;
    }

    /// <summary>Null for anything but plain numbers and texts of a fixed length.</summary>
    public static ElementType? FixedTypeOf(IH5DataType type)
    {
        if (type.Class == H5DataTypeClass.String && type.Size <= Limits.TextBytes)
            return ElementType.Characters(type.Size);
        return NumberTypeOf(type) is NumberType number ? new(number) : null;
    }

    public static bool IsVariableLengthText(IH5DataType type) =>
        type.Class == H5DataTypeClass.VariableLength && type.VariableLength.BaseType.Size == 1;

    public static long[] ShapeOf(IH5Dataspace space) =>
        space.Type == H5DataspaceType.Null ? [0] : Array.ConvertAll(space.Dimensions, length => (long)length);

    public static long CountOf(IH5Dataspace space) => Limits.Count(ShapeOf(space));
}
