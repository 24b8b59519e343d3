using Parquet.Meta;

namespace SpaceTimeDsl.Formats;

/// <summary>Checks the page headers of a column before the library, which trusts their lengths, sees them.</summary>
internal static class ParquetPages
{
    // Values of PageType.
    private const int DataPage = 0;
    private const int DictionaryPage = 2;

    // The numbers of fields in PageHeader.
    private const int TypeField = 1;
    private const int UnpackedSizeField = 2;
    private const int StoredSizeField = 3;
    private const int DataHeaderField = 5;
    private const int DictionaryHeaderField = 7;
    private const int DataHeaderV2Field = 8;

    /// <summary>The number of the field that counts values, in the header of every type of page.</summary>
    private const int ValueCountField = 1;

    /// <summary>A value in a dictionary takes at least one bit.</summary>
    private const int MostValuesPerByte = 8;

    /// <summary>The pages of a column must lie in the file, and hold just the values that it claims.</summary>
    public static void RequireSound(Stream file, ColumnMetaData column, string path)
    {
        using var reader = new BinaryReader(file, System.Text.Encoding.UTF8, leaveOpen: true);
        var thrift = new ThriftReader(reader, file.Length);
        file.Position = FirstPageOffset(column);
        long valuesLeft = column.NumValues;
        while (valuesLeft > 0)
        {
            Page page = PageOf(thrift.ReadStructure(ParquetMetadata.PageHeader));
            if (!page.Fits(file.Length - file.Position, valuesLeft))
                throw new InvalidDataException("a page does not fit in its column");
            Limits.RequireExpansion(page.UnpackedSize, page.StoredSize, path);

            long nextPage = file.Position + page.StoredSize;
            if (column.Codec == CompressionCodec.SNAPPY)
                RequireSnappyLength(reader, page);
            file.Position = nextPage;
            if (page.Type != DictionaryPage)
                valuesLeft -= page.ValueCount;
        }
    }

    /// <summary>The dictionary comes first, if there is one. Writers put 0 for an offset that they lack.</summary>
    private static long FirstPageOffset(ColumnMetaData column)
    {
        long dictionary = column.DictionaryPageOffset ?? 0;
        long data = column.DataPageOffset;
        return dictionary > 0 && (dictionary < data || data == 0) ? dictionary : data;
    }

    private static Page PageOf(ThriftValue header)
    {
        long type = header[TypeField].Number;
        ThriftValue details = type switch
        {
            DataPage => header[DataHeaderField],
            DictionaryPage => header[DictionaryHeaderField],
            _ => header[DataHeaderV2Field],
        };
        return new(
            type,
            UnpackedSize: header[UnpackedSizeField].Number,
            StoredSize: header[StoredSizeField].Number,
            ValueCount: details[ValueCountField].Number
        );
    }

    /// <summary>
    /// Snappy's data starts with a length of its own, which the library reserves. A page of version 2 starts with its
    /// levels instead.
    /// </summary>
    private static void RequireSnappyLength(BinaryReader reader, Page page)
    {
        bool startsWithLength = page.Type is DataPage or DictionaryPage && page.StoredSize > 0;
        if (startsWithLength && reader.Read7BitEncodedInt64() != page.UnpackedSize)
            throw new InvalidDataException("a page does not have the size that is declared");
    }

    private readonly record struct Page(long Type, long UnpackedSize, long StoredSize, long ValueCount)
    {
        public bool Fits(long bytesLeft, long valuesLeft)
        {
            if (StoredSize < 0 || UnpackedSize < 0 || ValueCount < 0)
                return false;
            long mostValues = Type == DictionaryPage ? MostValuesPerByte * UnpackedSize : valuesLeft;
            return StoredSize <= bytesLeft && ValueCount <= mostValues;
        }
    }
}
