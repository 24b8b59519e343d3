using PureHDF.VOL.Native;

namespace SpaceTimeDsl.Formats;

/// <summary>A dataset that was found in an HDF5 file.</summary>
/// <param name="Group">The path of its group, which is empty or ends in a slash.</param>
/// <param name="Dataset">The library's handle.</param>
/// <param name="Attributes">Those that are texts or numbers.</param>
/// <param name="Shape">As it was written.</param>
/// <param name="Dimensions">The names of its axes, if it has netCDF's.</param>
internal sealed record Hdf5Entry(
    string Group,
    NativeDataset Dataset,
    Dictionary<string, object> Attributes,
    long[] Shape,
    string[]? Dimensions
);
