using PureHDF;
using PureHDF.VOL.Native;

namespace SpaceTimeDsl.Formats;

/// <summary>Lists the datasets of an HDF5 file, as netCDF-4 or MATLAB 7.3 means them if it is one of those.</summary>
internal sealed class Hdf5Reader(VariableFile file, NativeFile root, GuardedStream guard)
{
    private readonly NetCdf4Conventions netCdf = new(root);
    private readonly Matlab73Conventions matlab = new(root, guard);
    private readonly List<Hdf5Entry> entries = [];
    private int membersSeen;

    public static void List(VariableFile file)
    {
        byte[] start = Files.Start(file.Path, Superblock.LatestStart + Superblock.BytesNeeded);
        Superblock.RequireWhole(start, file.Stream.Length);
        file.Format = start.StartsWith(Matlab73Conventions.Magic) ? "mat-7.3" : "hdf5";

        PluginFilter.Register();
        GuardedStream guard = file.Own(new GuardedStream(file.Stream, file.Path, "HDF5", file.Execution.Cancellation));
        NativeFile root = file.Own(guard.Call(() => H5File.Open(guard, leaveOpen: true)));
        guard.Call(new Hdf5Reader(file, root, guard).ListAll);
    }

    private void ListAll()
    {
        file.Attributes = Hdf5Attributes.Of(root);
        Visit(root, prefix: "");
        if (!file.IsMatlab && entries.Exists(entry => entry.Dimensions is not null))
            file.Format = "netcdf-4";

        entries.RemoveAll(NetCdf4Conventions.IsBareDimension);
        Dictionary<string, long> dimensionLengths = NetCdf4Conventions.DimensionLengths(entries);
        foreach (Hdf5Entry entry in entries)
            Add(entry, NetCdf4Conventions.ShapeOf(entry, dimensionLengths));
    }

    /// <summary>Gathers the datasets in and below a group.</summary>
    private void Visit(IH5Group group, string prefix)
    {
        foreach (IH5Object child in group.Children())
        {
            membersSeen++;
            if (prefix.Count('/') > Limits.Nesting || membersSeen > Limits.Variables)
            {
                throw new InvalidDataException(
                    "its groups are nested more than 32 deep, or hold more than 100,000 members"
                );
            }

            if (child is NativeDataset dataset)
                Gather(dataset, group, prefix);
            else if (child is IH5Group inner && !(file.IsMatlab && Matlab73Conventions.IsInternal(inner)))
                Visit(inner, $"{prefix}{inner.Name}/");
        }
    }

    private void Gather(NativeDataset dataset, IH5Group group, string prefix)
    {
        Dictionary<string, object> attributes = Hdf5Attributes.Of(dataset);
        if (Matlab73Conventions.IsEmptyArray(attributes))
            return;
        long[] shape = Hdf5Types.ShapeOf(dataset.Space);
        string[]? dimensions = netCdf.DimensionsOf(dataset, attributes, group);
        entries.Add(new(prefix, dataset, attributes, shape, dimensions));
    }

    private void Add(Hdf5Entry entry, long[] shape)
    {
        string name = NetCdf4Conventions.VariableName(entry);
        Variable? plain = PlainVariable(name, entry, shape);
        Variable? variable = file.IsMatlab ? matlab.Interpret(name, entry, plain) : plain?.WithCharactersJoined();
        if (variable is not null)
            file.Add(variable);
        else if (file.IsMatlab)
            file.PassOver(name, MatlabArray.Unreadable);
        else
            file.PassOver(name, "is of a compound type, or is kept in other files");
    }

    /// <summary>The dataset's elements as they are stored, or null if they cannot be read.</summary>
    private Variable? PlainVariable(string name, Hdf5Entry entry, long[] shape)
    {
        NativeDataset dataset = entry.Dataset;
        List<string>? texts = Hdf5Types.IsVariableLengthText(dataset.Type) ? [] : null;
        ElementType? type = texts is null ? Hdf5Types.FixedTypeOf(dataset.Type) : ElementType.Listed(texts);
        if (type is null || dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
            return null;

        var blocks = new Lazy<ChunkedArray>(() =>
            guard.Call(() => Hdf5Blocks.Open(dataset, shape, type, texts, guard))
        );
        return new(name, shape, type, (index, target) => blocks.Value.Read(index, target))
        {
            Dimensions = entry.Dimensions,
            Attributes = entry.Attributes,
            DefaultFill = entry.Dimensions is null ? null : ClassicTypes.DefaultFill(type.Number),
        };
    }
}
