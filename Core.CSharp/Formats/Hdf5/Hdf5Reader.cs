using PureHDF;
using PureHDF.VOL.Native;

namespace SpaceTimeDsl.Formats;

/// <summary>Lists the datasets of an HDF5 file, as netCDF-4 or MATLAB 7.3 means them if it is one of those.</summary>
internal sealed class Hdf5Reader(VariableFile file, NativeFile root, GuardedStream guard)
{
    private const string BareDimension = "This is a netCDF dimension but not a netCDF variable",
        Renamed = "_nc4_non_coord_";

    private readonly List<Entry> entries = [];
    private readonly Dictionary<NativeObjectReference1, string> scales = [];
    private int nodes;

    public static void List(VariableFile file)
    {
        byte[] start = Files.Start(file.Path, Superblock.LatestStart + 64);
        Superblock.RequireWhole(start, file.Stream.Length);
        file.Format = start.StartsWith("MATLAB"u8) ? "mat-7.3" : "hdf5";
        PluginFilter.Register();
        GuardedStream guard = file.Own(new GuardedStream(file.Stream, file.Path, "HDF5", file.Execution.Cancellation));
        var reader = new Hdf5Reader(file, file.Own(guard.Call(() => H5File.Open(guard, leaveOpen: true))), guard);
        guard.Call(reader.ListAll);
    }

    private bool ListAll()
    {
        file.Attributes = Hdf5Data.Attributes(root);
        Visit(root, "");
        if (!file.IsMatlab && entries.Exists(entry => entry.Dimensions is not null))
            file.Format = "netcdf-4";

        // An unlimited axis is as long as the longest variable on it.
        Dictionary<string, long> lengths = [];
        foreach (Entry entry in entries.Where(entry => !entry.IsBareDimension))
        {
            foreach ((string name, long length) in (entry.Dimensions ?? []).Zip(entry.Shape))
                lengths[entry.Group + name] = Math.Max(length, lengths.GetValueOrDefault(entry.Group + name));
        }

        foreach (Entry entry in entries.Where(entry => !entry.IsBareDimension))
        {
            string name = entry.Group + entry.Dataset.Name.Replace(Renamed, "", StringComparison.Ordinal);
            Variable? variable = Plain(
                name,
                entry,
                entry.Dimensions is null
                    ? entry.Shape
                    : Array.ConvertAll(entry.Dimensions, axis => lengths[entry.Group + axis])
            );
            if ((file.IsMatlab ? Matlab(name, entry, variable) : variable?.WithCharactersJoined()) is Variable readable)
            {
                file.Add(readable);
            }
            else
            {
                file.PassOver(
                    name,
                    file.IsMatlab ? MatlabArray.Unreadable : "is of a compound type, or is kept in other files"
                );
            }
        }

        return true;
    }

    private void Visit(IH5Group group, string prefix)
    {
        foreach (IH5Object child in group.Children())
        {
            if (prefix.Count('/') > Limits.Nesting || ++nodes > Limits.Variables)
            {
                throw new InvalidDataException(
                    "its groups are nested more than 32 deep, or hold more than 100,000 members"
                );
            }

            if (
                child is IH5Group inner
                && !(file.IsMatlab && (child.Name.StartsWith('#') || child.AttributeExists("MATLAB_sparse")))
            )
            {
                Visit(inner, $"{prefix}{child.Name}/");
            }

            if (
                child is NativeDataset dataset
                && Hdf5Data.Attributes(dataset) is var attributes
                && !attributes.ContainsKey("MATLAB_empty")
            )
            {
                entries.Add(
                    new(
                        prefix,
                        dataset,
                        attributes,
                        Hdf5Data.ShapeOf(dataset.Space),
                        DimensionsOf(dataset, attributes, group)
                    )
                );
            }
        }
    }

    /// <summary>A variable refers to the scales of its axes. A scale is its own axis, or lists its axes by number if it has several.</summary>
    private string[]? DimensionsOf(NativeDataset dataset, Dictionary<string, object> attributes, IH5Group group)
    {
        string[]? names = null;
        if (
            dataset.AttributeExists("DIMENSION_LIST")
            && Hdf5Data.ReferenceLists(dataset.Attribute("DIMENSION_LIST")) is var lists
            && lists.All(list => list is [_, ..])
        )
        {
            names = Array.ConvertAll(lists, list =>
                scales.TryGetValue(list![0], out string? name) ? name : scales[list[0]] = root.Get(list[0]).Name
            );
        }
        else if (attributes.GetValueOrDefault("CLASS") is "DIMENSION_SCALE")
        {
            names =
            [
                dataset.Name,
                .. ((attributes.GetValueOrDefault("_Netcdf4Coordinates") as Numbers)?.Values.Skip(1) ?? []).Select(id =>
                    group.Children().FirstOrDefault(other => IsDimension(other, id))?.Name ?? Invariant($"axis {id}")
                ),
            ];
        }

        return names?.Length == dataset.Space.Rank ? names : null;
    }

    private static bool IsDimension(IH5Object other, double id) =>
        Hdf5Data.Attributes(other) is var named
        && named.ContainsKey("CLASS")
        && named.GetValueOrDefault("_Netcdf4Dimid") is Numbers { Values: [var own] }
        && own == id;

    private Variable? Plain(string name, Entry entry, long[] shape)
    {
        IH5DataType stored = entry.Dataset.Type;
        List<string>? texts = Hdf5Data.IsLongText(stored) ? [] : null;
        ElementType? type =
            texts is not null ? ElementType.Listed(texts)
            : stored.Class == H5DataTypeClass.String && stored.Size <= Limits.TextBytes
                ? ElementType.Characters(stored.Size)
            : Hdf5Data.NumberTypeOf(stored) is NumberType number ? new(number)
            : null;
        if (type is null || entry.Dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
            return null;
        var blocks = new Lazy<ChunkedArray>(() =>
            guard.Call(() => Hdf5Data.Blocks(entry.Dataset, shape, type, texts, guard.Length, guard))
        );
        return new(name, shape, type, (index, target) => blocks.Value.Read(index, target))
        {
            Dimensions = entry.Dimensions,
            Attributes = entry.Attributes,
            DefaultFill = entry.Dimensions is null ? null : ClassicTypes.DefaultFill(type.Number),
        };
    }

    /// <summary>MATLAB lists an array's axes in reverse, keeps characters as UTF-16, and keeps cells as references.</summary>
    private Variable? Matlab(string name, Entry entry, Variable? plain)
    {
        static string Characters(IH5Dataset text) =>
            text.AttributeExists("MATLAB_empty") ? ""
            : text.Attribute("MATLAB_class").Read<string>() == "char"
            && Limits.Count(Hdf5Data.ShapeOf(text.Space)) <= Limits.HeaderBytes
                ? string.Concat(text.Read<ushort[]>().Select(code => (char)code))
            : throw new InvalidDataException($"{UserText.Quote(text.Name)} is not a text");
        return entry.Attributes.GetValueOrDefault("MATLAB_class") switch
        {
            "char" when entry.Shape is [_, long rows] => MatlabArray.OfTexts(name, rows, () =>
                guard.Call(() => MatlabArray.Rows(Characters(entry.Dataset), rows))
            ),
            "cell" when entry.Shape is [1, _] or [_, 1] => MatlabArray.OfTexts(name, Limits.Count(entry.Shape), () =>
                Array.ConvertAll(guard.Call(() => entry.Dataset.Read<NativeObjectReference1[]>()), cell =>
                    guard.Call(() => Characters((IH5Dataset)root.Get(cell)))
                )
            ),
            _ when plain is null || entry.Attributes.ContainsKey("MATLAB_object_decode") => null,
            _ => MatlabArray.Squeezed(plain with { Shape = [.. Enumerable.Reverse(plain.Shape)] }),
        };
    }

    private sealed record Entry(
        string Group,
        NativeDataset Dataset,
        Dictionary<string, object> Attributes,
        long[] Shape,
        string[]? Dimensions
    )
    {
        public bool IsBareDimension =>
            Attributes.GetValueOrDefault("NAME") is string name
            && name.StartsWith(BareDimension, StringComparison.Ordinal);
    }
}
