using System.Buffers.Binary;
using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// How netCDF-4 keeps its dimensions in HDF5. Each is a dataset marked as a dimension scale, which is also the
/// coordinate variable of that name if there is one. Other variables refer to the scale of each axis.
/// </summary>
internal sealed class NetCdf4Conventions(NativeFile root)
{
    private const string ScalesAttribute = "DIMENSION_LIST";
    private const string ClassAttribute = "CLASS";
    private const string ScaleClass = "DIMENSION_SCALE";
    private const string IdAttribute = "_Netcdf4Dimid";
    private const string AxisIdsAttribute = "_Netcdf4Coordinates";
    private const string NameAttribute = "NAME";
    private const string BareDimensionName = "This is a netCDF dimension but not a netCDF variable";

    /// <summary>Marks a variable that has the name of a dimension without being its coordinate.</summary>
    private const string RenamingPrefix = "_nc4_non_coord_";

    private readonly Dictionary<NativeObjectReference1, string> scaleNames = [];

    /// <summary>Whether a dataset only stands for a dimension, and has no values.</summary>
    public static bool IsBareDimension(Hdf5Entry entry) =>
        entry.Attributes.GetValueOrDefault(NameAttribute) is string name
        && name.StartsWith(BareDimensionName, StringComparison.Ordinal);

    public static string VariableName(Hdf5Entry entry) =>
        entry.Group + entry.Dataset.Name.Replace(RenamingPrefix, "", StringComparison.Ordinal);

    /// <summary>By the path of each dimension. An unlimited one is as long as the longest variable on it.</summary>
    public static Dictionary<string, long> DimensionLengths(IEnumerable<Hdf5Entry> variables)
    {
        Dictionary<string, long> lengths = [];
        foreach (Hdf5Entry entry in variables)
        {
            foreach ((string name, long length) in (entry.Dimensions ?? []).Zip(entry.Shape))
            {
                string path = entry.Group + name;
                lengths[path] = Math.Max(length, lengths.GetValueOrDefault(path));
            }
        }

        return lengths;
    }

    public static long[] ShapeOf(Hdf5Entry entry, Dictionary<string, long> dimensionLengths) =>
        entry.Dimensions is null
            ? entry.Shape
            : Array.ConvertAll(entry.Dimensions, name => dimensionLengths[entry.Group + name]);

    /// <summary>The name of each axis of a dataset, or null unless they all have one.</summary>
    public string[]? DimensionsOf(NativeDataset dataset, Dictionary<string, object> attributes, IH5Group group)
    {
        string[]? names = ScalesReferredToBy(dataset);
        if (names is null && attributes.GetValueOrDefault(ClassAttribute) is ScaleClass)
            names = AxesOfScale(dataset, attributes, group);
        return names?.Length == dataset.Space.Dimensions.Length ? names : null;
    }

    /// <summary>A scale is its own first axis. If it has more, it lists them all by their ids.</summary>
    private static string[] AxesOfScale(NativeDataset scale, Dictionary<string, object> attributes, IH5Group group)
    {
        double[] ids = (attributes.GetValueOrDefault(AxisIdsAttribute) as Numbers)?.Values ?? [];
        return [scale.Name, .. ids.Skip(1).Select(id => NameOfDimension(id, group))];
    }

    private static string NameOfDimension(double id, IH5Group group)
    {
        foreach (IH5Object child in group.Children())
        {
            Dictionary<string, object> attributes = Hdf5Attributes.Of(child);
            bool hasId = attributes.GetValueOrDefault(IdAttribute) is Numbers { Values: [double own] } && own == id;
            if (hasId && attributes.ContainsKey(ClassAttribute))
                return child.Name;
        }

        return Invariant($"axis {id}");
    }

    /// <summary>
    /// The attribute holds a list of scales for each axis, stored as its length and its place. The library fills any
    /// length without reading the file, where the guard cannot stop it.
    /// </summary>
    private static void RequireShortLists(IH5Attribute attribute)
    {
        static bool IsTooLong(byte[] list) =>
            BinaryPrimitives.TryReadUInt32LittleEndian(list, out uint length) && length > Limits.Variables;

        if (
            attribute.Type.Size < sizeof(uint)
            || Hdf5Types.CountOf(attribute.Space) > Limits.Axes
            || StoredBytesOf(attribute).Chunk(attribute.Type.Size).Any(IsTooLong)
        )
        {
            throw new InvalidDataException("a variable claims too many axes or scales");
        }
    }

    /// <summary>The library offers no public way to them.</summary>
    private static byte[] StoredBytesOf(IH5Attribute attribute)
    {
        const BindingFlags AnyInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        static object? Property(object? owner, string name) =>
            owner?.GetType().GetProperty(name, AnyInstance)?.GetValue(owner);

        object? message = Property(attribute, "Message");
        return Property(message, "InputData") is Memory<byte> stored ? stored.ToArray() : [];
    }

    /// <summary>The name of the first scale of each axis, or null unless they all have one.</summary>
    private string[]? ScalesReferredToBy(NativeDataset dataset)
    {
        if (!dataset.AttributeExists(ScalesAttribute))
            return null;
        IH5Attribute attribute = dataset.Attribute(ScalesAttribute);
        RequireShortLists(attribute);
        NativeObjectReference1[]?[] scalesByAxis = attribute.Read<NativeObjectReference1[]?[]>();
        if (scalesByAxis.Any(scales => scales is null or []))
            return null;
        return Array.ConvertAll(scalesByAxis, scales => NameOfScale(scales![0]));
    }

    private string NameOfScale(NativeObjectReference1 scale)
    {
        if (!scaleNames.TryGetValue(scale, out string? name))
        {
            name = root.Get(scale).Name;
            scaleNames[scale] = name;
        }

        return name;
    }
}
