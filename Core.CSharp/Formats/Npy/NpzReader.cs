namespace SpaceTimeDsl.Formats;

/// <summary>Lists the arrays of NumPy's .npz: a zip archive of .npy files.</summary>
internal static class NpzReader
{
    public static void List(VariableFile file, ZipFolder zip)
    {
        file.Format = "npz";
        string[] members = [.. zip.Names.Where(name => name.EndsWith(".npy", StringComparison.Ordinal))];
        if (members.Length == 0)
        {
            throw new InputException(
                $"{file.Path} is a zip archive or a spreadsheet, with neither .npy arrays nor Zarr in it. Unpack it, or export it as CSV."
            );
        }

        foreach (string member in members)
        {
            ByteSource bytes = zip.Open(member);
            NpyHeader header = NpyHeader.Read(bytes, file.Path);
            if (ElementType.FromNumPy(header.Description) is not ElementType type)
            {
                file.PassOver(member[..^4], $"has the type {UserText.Quote(header.Description)}");
                continue;
            }

            header.RequireLength(type.Size, zip.LengthOf(member)!.Value, file.Path);
            file.Add(
                new(member[..^4], header.Shape, type, (index, target) =>
                    bytes.Read(header.Length + (index * type.Size), target)
                )
                {
                    FirstAxisFastest = header.FortranOrder && header.Shape.Length > 1,
                }
            );
        }
    }
}
