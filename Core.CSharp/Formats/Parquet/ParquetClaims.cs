using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Checks a Parquet file's footer and page headers before the library sees them. It reads each field as the type that
/// it should have, trusts every length, and never stops on a footer that ends early. The types are those of parquet.thrift.
/// </summary>
internal static class ParquetClaims
{
    private const int DictionaryPage = 2;

    private static readonly ThriftType Flag = new(ThriftType.Flag),
        Byte = new(ThriftType.Byte),
        Whole = new(ThriftType.Whole),
        Text = new(ThriftType.Text),
        Empty = Structure();
    private static readonly ThriftType Statistics = Structure(Text, Text, Whole, Whole, Text, Text, Flag, Flag, Whole);
    private static readonly ThriftType KeyValues = ListOf(Structure(Text, Text));
    private static readonly ThriftType Time = Structure(Flag, Structure(Empty, Empty, Empty));
    private static readonly ThriftType Cipher = Structure(Text, Text, Flag);

    private static readonly ThriftType LogicalType = Structure(
        Empty,
        Empty,
        Empty,
        Empty,
        Structure(Whole, Whole),
        Empty,
        Time,
        Time,
        null,
        Structure(Byte, Flag),
        Empty,
        Empty,
        Empty,
        Empty,
        Empty,
        Structure(Byte),
        Structure(Text),
        Structure(Text, Whole)
    );

    private static readonly ThriftType ColumnMetaData = Structure(
        Whole,
        ListOf(Whole),
        ListOf(Text),
        Whole,
        Whole,
        Whole,
        Whole,
        KeyValues,
        Whole,
        Whole,
        Whole,
        Statistics,
        ListOf(Structure(Whole, Whole, Whole)),
        Whole,
        Whole,
        Structure(Whole, ListOf(Whole), ListOf(Whole)),
        Structure(Structure([.. Enumerable.Repeat(new ThriftType(ThriftType.Double), 8)]), ListOf(Whole))
    );

    private static readonly ThriftType ColumnChunk = Structure(
        Text,
        Whole,
        ColumnMetaData,
        Whole,
        Whole,
        Whole,
        Whole,
        Structure(Empty, Structure(ListOf(Text), Text)),
        Text
    );
    private static readonly ThriftType RowGroup = Structure(
        ListOf(ColumnChunk),
        Whole,
        Whole,
        ListOf(Structure(Whole, Flag, Flag)),
        Whole,
        Whole,
        Whole
    );
    private static readonly ThriftType SchemaElement = Structure(
        Whole,
        Whole,
        Whole,
        Text,
        Whole,
        Whole,
        Whole,
        Whole,
        Whole,
        LogicalType
    );
    private static readonly ThriftType FileMetaData = Structure(
        Whole,
        ListOf(SchemaElement),
        Whole,
        ListOf(RowGroup),
        KeyValues,
        Text,
        ListOf(Structure(Empty)),
        Structure(Cipher, Cipher),
        Text
    );

    private static readonly ThriftType PageHeader = Structure(
        Whole,
        Whole,
        Whole,
        Whole,
        Structure(Whole, Whole, Whole, Whole, Statistics),
        Empty,
        Structure(Whole, Whole, Flag),
        Structure(Whole, Whole, Whole, Whole, Whole, Whole, Flag, Statistics)
    );

    /// <summary>The file ends with its footer, the footer's length, and a mark.</summary>
    public static void RequireSoundFooter(Stream file)
    {
        using var reader = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
        file.Position = Math.Max(0, file.Length - 8);
        int length = reader.ReadInt32();
        if (
            !reader.ReadBytes(4).SequenceEqual("PAR1"u8)
            || length < 1
            || length > Math.Min(file.Length - 12, Limits.HeaderBytes)
        )
        {
            throw new InvalidDataException("it is cut short, or its footer is longer than 64 MiB");
        }

        file.Position = file.Length - 8 - length;
        using var footer = new BinaryReader(new MemoryStream(reader.ReadBytes(length)));

        // The schema is a tree listed depth first, each element with its number of children.
        Stack<long> childrenLeft = new([1]);
        foreach (ThriftValue element in ThriftValue.Read(footer, length, FileMetaData)[2].Parts ?? [])
        {
            while (childrenLeft.TryPeek(out long left) && left <= 0)
                childrenLeft.Pop();
            if (childrenLeft.Count is 0 or > Limits.Nesting || element[2].Number is < 0 or > Limits.HeaderBytes)
                throw new InvalidDataException("its columns are malformed, or nested more than 32 deep");
            childrenLeft.Push(childrenLeft.Pop() - 1);
            childrenLeft.Push(element[5].Number);
        }

        if (childrenLeft.Any(left => left != 0))
            throw new InvalidDataException("its list of columns ends early");
    }

    /// <summary>The pages of a column must lie in the file, and hold just the values that it claims.</summary>
    public static void RequireSoundPages(Stream file, Parquet.Meta.ColumnMetaData column, string path)
    {
        using var reader = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
        file.Position =
            column.DictionaryPageOffset is > 0 and long first
            && (first < column.DataPageOffset || column.DataPageOffset == 0)
                ? first
                : column.DataPageOffset;
        for (long left = column.NumValues; left > 0; )
        {
            ThriftValue page = ThriftValue.Read(reader, file.Length, PageHeader);
            (long kind, long unpacked, long stored) = (page[1].Number, page[2].Number, page[3].Number);
            long values = page[
                kind == 0 ? 5
                : kind == DictionaryPage ? 7
                : 8
            ][1].Number;
            if (
                stored < 0
                || stored > file.Length - file.Position
                || unpacked < 0
                || values < 0
                || values > (kind == DictionaryPage ? 8 * unpacked : left)
            )
            {
                throw new InvalidDataException("a page does not fit in its column");
            }

            Limits.RequireExpansion(unpacked, stored, path);
            long next = file.Position + stored;

            // Snappy starts with a length of its own, which the library reserves. A page of version 2 starts with levels.
            if (
                column.Codec == Parquet.Meta.CompressionCodec.SNAPPY
                && kind is 0 or DictionaryPage
                && stored > 0
                && reader.Read7BitEncodedInt64() != unpacked
            )
            {
                throw new InvalidDataException("a page does not have the size that is declared");
            }

            file.Position = next;
            left -= kind == DictionaryPage ? 0 : values;
        }
    }

    private static ThriftType Structure(params ThriftType?[] fields) => new(ThriftType.Structure, fields);

    private static ThriftType ListOf(ThriftType element) => new(ThriftType.List, element);
}
