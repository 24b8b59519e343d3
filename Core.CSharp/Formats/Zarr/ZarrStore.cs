namespace SpaceTimeDsl.Formats;

/// <summary>Where a Zarr hierarchy keeps its keys: in a folder, or in a zip archive.</summary>
/// <param name="Read">The bytes under a key, or null if there are none.</param>
/// <param name="Children">The names directly under a prefix, which is empty or ends in a slash.</param>
/// <param name="StoredBytes">The bytes that a prefix takes on disk.</param>
internal sealed record ZarrStore(
    Func<string, byte[]?> Read,
    Func<string, IEnumerable<string>> Children,
    Func<string, long> StoredBytes
)
{
    private static readonly string[] Marks = ["zarr.json", ".zgroup", ".zarray"];

    public static bool IsOne(string folder) => Marks.Any(mark => File.Exists(Path.Combine(folder, mark)));

    public static ZarrStore InFolder(string folder) =>
        new(
            key =>
                new FileInfo(Path.Combine(folder, key)) is { Exists: true } file
                    ? Whole(file.LinkTarget is null ? file.Length : LengthOf(file), key, bytes => ReadInto(file, bytes))
                    : null,
            prefix =>
                Directory.EnumerateDirectories(Path.Combine(folder, prefix)).Select(path => Path.GetFileName(path)),
            prefix =>
                new DirectoryInfo(Path.Combine(folder, prefix))
                    .EnumerateFiles(
                        "*",
                        new EnumerationOptions
                        {
                            RecurseSubdirectories = true,
                            MaxRecursionDepth = Limits.Axes + 1,
                            AttributesToSkip = 0,
                        }
                    )
                    .Sum(LengthOf)
        );

    /// <summary>Null if the archive holds no Zarr. The hierarchy may be inside a folder of the archive.</summary>
    public static ZarrStore? InZip(ZipFolder zip, long length)
    {
        if (
            zip.Names.Where(name => Marks.Contains(name[(name.LastIndexOf('/') + 1)..])).MinBy(name => name.Count('/'))
            is not string top
        )
        {
            return null;
        }

        string root = top[..(top.LastIndexOf('/') + 1)];
        ILookup<string, string> folders = zip
            .Names.Where(name => Marks.Any(mark => name.EndsWith($"/{mark}", StringComparison.Ordinal)))
            .Select(name => name[..name.LastIndexOf('/')])
            .ToLookup(name => name[..(name.LastIndexOf('/') + 1)], name => name[(name.LastIndexOf('/') + 1)..]);
        return new(
            key =>
                zip.LengthOf(root + key) is long size
                    ? Whole(size <= 1100 * length ? size : long.MaxValue, key, bytes =>
                        zip.Open(root + key).Read(0, bytes)
                    )
                    : null,
            prefix => folders[root + prefix].Where(name => name.Length > 0).Distinct(),
            _ => length
        );
    }

    private static long LengthOf(FileInfo file) =>
        (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true } target
            ? target.Length
            : 0;

    private static void ReadInto(FileInfo file, byte[] bytes)
    {
        using FileStream stream = file.OpenRead();
        stream.ReadExactly(bytes);
    }

    /// <summary>A pipe or a device has no length, so it is never opened.</summary>
    private static byte[] Whole(long length, string key, Action<byte[]> read)
    {
        byte[] bytes = length is > 0 and <= Limits.ChunkBytes
            ? new byte[length]
            : throw new InvalidDataException($"{UserText.Quote(key)} is empty, or larger than a chunk can be.");
        read(bytes);
        return bytes;
    }
}
