namespace SpaceTimeDsl.Formats;

/// <summary>Lists the arrays of NumPy's .npz: a zip archive of .npy files.</summary>
internal static class NpzReader
{
    private const string Extension = ".npy";

    public static void List(VariableFile file, ZipFolder zip)
    {
        file.Format = "npz";
        string[] members = [.. zip.Names.Where(name => name.EndsWith(Extension, StringComparison.Ordinal))];
        if (members.Length == 0)
        {
            throw new InputException(
                $"{file.Path} is a zip archive or a spreadsheet, with neither .npy arrays nor Zarr in it. "
                    + "Unpack it, or export it as CSV."
            );
        }

        foreach (string member in members)
            Add(file, zip, member);
    }

    private static void Add(VariableFile file, ZipFolder zip, string member)
    {
        string name = member[..^Extension.Length];
        ByteSource bytes = zip.Open(member);
        NpyHeader header = NpyHeader.Read(bytes, file.Path);
        if (ElementType.FromNumPy(header.Description) is not ElementType type)
        {
            file.PassOver(name, $"has the type {UserText.Quote(header.Description)}");
            return;
        }

        header.RequireLength(type.Size, zip.LengthOf(member)!.Value, file.Path);
        var variable = new Variable(name, header.Shape, type, bytes.ElementsFrom(header.Length, type.Size))
        {
            FirstAxisFastest = header.FortranOrder && header.Shape.Length > 1,
        };
        file.Add(variable);
    }
}
