using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Checks a Parquet file's footer before the library sees it. The library reads each field as the type that it should
/// have, trusts every length, and never stops on a footer that ends early.
/// </summary>
internal static class ParquetFooter
{
    // The numbers of fields in FileMetaData and SchemaElement.
    private const int SchemaField = 2;
    private const int TypeLengthField = 2;
    private const int ChildCountField = 5;

    private static ReadOnlySpan<byte> Magic => "PAR1"u8;

    public static void RequireSound(Stream file)
    {
        byte[] footer = Read(file);
        using var reader = new BinaryReader(new MemoryStream(footer));
        ThriftValue metadata = new ThriftReader(reader, footer.Length).ReadStructure(ParquetMetadata.FileMetaData);
        RequireSoundSchema(metadata[SchemaField].Parts ?? []);
    }

    /// <summary>A file starts with the magic bytes, and ends with its footer, its length, and those again.</summary>
    private static byte[] Read(Stream file)
    {
        using var reader = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
        long footerEnd = file.Length - sizeof(int) - Magic.Length;
        file.Position = Math.Max(0, footerEnd);
        int length = reader.ReadInt32();
        bool endsWithMagic = reader.ReadBytes(Magic.Length).SequenceEqual(Magic);
        long longest = Math.Min(footerEnd - Magic.Length, Limits.HeaderBytes);
        if (!endsWithMagic || length < 1 || length > longest)
            throw new InvalidDataException("it is cut short, or its footer is longer than 64 MiB");

        file.Position = footerEnd - length;
        return reader.ReadBytes(length);
    }

    /// <summary>The schema is a tree listed depth first, each element with its number of children.</summary>
    private static void RequireSoundSchema(ThriftValue[] elements)
    {
        // For each level that is open, how many elements are still to come. The top level has only the root.
        Stack<long> expected = new([1]);
        foreach (ThriftValue element in elements)
        {
            while (expected.Count > 0 && expected.Peek() <= 0)
                expected.Pop();
            long typeLength = element[TypeLengthField].Number;
            if (expected.Count is 0 or > Limits.Nesting || typeLength is < 0 or > Limits.HeaderBytes)
                throw new InvalidDataException("its columns are malformed, or nested more than 32 deep");

            long siblingsLeft = expected.Pop() - 1;
            expected.Push(siblingsLeft);
            expected.Push(element[ChildCountField].Number);
        }

        if (expected.Any(count => count != 0))
            throw new InvalidDataException("its list of columns ends early");
    }
}
