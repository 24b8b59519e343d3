namespace SpaceTimeDsl.Formats;

/// <summary>Chooses a reader by a file's first bytes, never by its name. A reader's libraries load only once it is chosen.</summary>
internal static class FormatDetection
{
    private enum Kind
    {
        Text,
        Npy,
        NetCdf,
        Hdf5,
        Mat,
        Zip,
        Zarr,
        Parquet,
    }

    public static Dataset Read(string[] paths, ReadContext context)
    {
        Kind[] kinds = new Kind[paths.Length];
        for (int file = 0; file < paths.Length; file++)
        {
            kinds[file] = Detect(paths[file]);
            if (
                kinds[file] != kinds[0]
                && (
                    kinds[file] is Kind.Text or Kind.Npy or Kind.Parquet
                    || kinds[0] is Kind.Text or Kind.Npy or Kind.Parquet
                )
            )
            {
                throw new InputException(
                    $"{paths[0]} is {Name(kinds[0])} but {paths[file]} is {Name(kinds[file])}. Files that make one data set must have one format."
                );
            }
        }

        // Arrays that can be read from any point are read in shares; all else is read by the root, and dealt out.
        Execution execution = context.Execution;
        if (execution.Team.IsAlone || kinds.All(kind => kind is Kind.Npy or Kind.NetCdf or Kind.Hdf5 or Kind.Zarr))
            return Read(paths, kinds, context);
        Dataset? whole = execution.Team.IsRoot ? Read(paths, kinds, new(context.Options, execution.Alone())) : null;
        return new(SliceDealing.FromRoot(whole?.Trajectories, execution), whole);
    }

    private static Dataset Read(string[] paths, Kind[] kinds, ReadContext context) =>
        Files.Reading(string.Join(", ", paths), () => kinds[0] switch
            {
                Kind.Npy => NpyReader.Read(paths, context),
                Kind.Text => DelimitedText.Read(paths, context),
                Kind.Parquet => ParquetTable.Read(paths, context),
                _ => VariableReader.Read(paths, (index, file) => List(kinds[index], file), context),
            });

    private static string Name(Kind kind) => kind.ToString().ToLowerInvariant();

    private static void List(Kind kind, VariableFile file)
    {
        switch (kind)
        {
            case Kind.NetCdf:
                ClassicReader.List(file);
                break;
            case Kind.Hdf5:
                Hdf5Reader.List(file);
                break;
            case Kind.Mat:
                MatReader.List(file);
                break;
            case Kind.Zarr:
                ZarrReader.List(file, ZarrStore.InFolder(file.Path));
                break;
            default:
                ListArchive(file, new(file));
                break;
        }
    }

    private static void ListArchive(VariableFile file, ZipFolder zip)
    {
        if (ZarrStore.InZip(zip, file.Stream.Length) is ZarrStore store)
            ZarrReader.List(file, store);
        else
            NpzReader.List(file, zip);
    }

    private static Kind Detect(string path)
    {
        if (Directory.Exists(path) && ZarrStore.IsOne(path))
            return Kind.Zarr;
        ReadOnlySpan<byte> start = Files.Start(path, Superblock.LatestStart + 8);
        return start.StartsWith(NpyHeader.Magic) ? Kind.Npy
            : start is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] ? Kind.NetCdf
            : Superblock.Find(start) >= 0 ? Kind.Hdf5
            : start.Length >= 128
            && start[124..128] is [0, 1 or 2, (byte)'I', (byte)'M'] or [1 or 2, 0, (byte)'M', (byte)'I']
                ? Kind.Mat
            : start is [(byte)'P', (byte)'K', 3, 4, ..] ? Kind.Zip
            : start is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 32, ..] ? Kind.Parquet
            : Kind.Text;
    }
}
