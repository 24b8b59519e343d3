using PureHDF.Filters;

namespace SpaceTimeDsl.Formats;

/// <summary>A compressor that netCDF offers through HDF5's plugins, for reading only.</summary>
internal sealed class PluginFilter(ushort id, string name, Func<byte[], int, byte[]> unpack) : IH5Filter
{
    // The ids under which the HDF Group has registered the filters.
    private const ushort BloscId = 32001;
    private const ushort ZstdId = 32015;

    private const int Fletcher32Length = 4;

    private static readonly Lazy<bool> Registered = new(() =>
    {
        H5Filter.Register(new PluginFilter(BloscId, "blosc", Blosc.Unpack));
        H5Filter.Register(new PluginFilter(ZstdId, "zstd", Decompress.Zstd));
        return true;
    });

    public ushort FilterId => id;

    public string Name => name;

    public static void Register() => _ = Registered.Value;

    /// <summary>A checksum may have been added before compressing.</summary>
    public Memory<byte> Filter(FilterInfo info) =>
        info.Flags.HasFlag(H5FilterFlags.Decompress)
            ? unpack(info.Buffer.ToArray(), info.ChunkSize + Fletcher32Length)
            : throw new NotSupportedException($"The filter {name} can only be read.");

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];
}
