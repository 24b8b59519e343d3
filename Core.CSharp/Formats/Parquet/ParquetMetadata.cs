using static SpaceTimeDsl.Formats.ThriftType;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// The structures of parquet.thrift, under its names. A field's number is its place in the list, from 1. Each
/// structure must come after those that it holds, since they are made in this order.
/// </summary>
internal static class ParquetMetadata
{
    private static readonly ThriftType Empty = Structure();
    private static readonly ThriftType KeyValue = Structure(Text, Text);
    private static readonly ThriftType TimeUnit = Structure(Empty, Empty, Empty);
    private static readonly ThriftType TimeType = Structure(Flag, TimeUnit);
    private static readonly ThriftType AesGcm = Structure(Text, Text, Flag);
    private static readonly ThriftType BoundingBox = Structure(Real, Real, Real, Real, Real, Real, Real, Real);

    private static readonly ThriftType Statistics = Structure(
        Text, // max
        Text, // min
        Whole, // null_count
        Whole, // distinct_count
        Text, // max_value
        Text, // min_value
        Flag, // is_max_value_exact
        Flag, // is_min_value_exact
        Whole // nan_count
    );

    private static readonly ThriftType LogicalType = Structure(
        Empty, // STRING
        Empty, // MAP
        Empty, // LIST
        Empty, // ENUM
        Structure(Whole, Whole), // DECIMAL
        Empty, // DATE
        TimeType, // TIME
        TimeType, // TIMESTAMP
        null, // reserved
        Structure(OneByte, Flag), // INTEGER
        Empty, // UNKNOWN
        Empty, // JSON
        Empty, // BSON
        Empty, // UUID
        Empty, // FLOAT16
        Structure(OneByte), // VARIANT
        Structure(Text), // GEOMETRY
        Structure(Text, Whole) // GEOGRAPHY
    );

    private static readonly ThriftType ColumnMetaData = Structure(
        Whole, // type
        ListOf(Whole), // encodings
        ListOf(Text), // path_in_schema
        Whole, // codec
        Whole, // num_values
        Whole, // total_uncompressed_size
        Whole, // total_compressed_size
        ListOf(KeyValue), // key_value_metadata
        Whole, // data_page_offset
        Whole, // index_page_offset
        Whole, // dictionary_page_offset
        Statistics, // statistics
        ListOf(Structure(Whole, Whole, Whole)), // encoding_stats
        Whole, // bloom_filter_offset
        Whole, // bloom_filter_length
        Structure(Whole, ListOf(Whole), ListOf(Whole)), // size_statistics
        Structure(BoundingBox, ListOf(Whole)) // geospatial_statistics
    );

    private static readonly ThriftType ColumnChunk = Structure(
        Text, // file_path
        Whole, // file_offset
        ColumnMetaData, // meta_data
        Whole, // offset_index_offset
        Whole, // offset_index_length
        Whole, // column_index_offset
        Whole, // column_index_length
        Structure(Empty, Structure(ListOf(Text), Text)), // crypto_metadata
        Text // encrypted_column_metadata
    );

    private static readonly ThriftType RowGroup = Structure(
        ListOf(ColumnChunk), // columns
        Whole, // total_byte_size
        Whole, // num_rows
        ListOf(Structure(Whole, Flag, Flag)), // sorting_columns
        Whole, // file_offset
        Whole, // total_compressed_size
        Whole // ordinal
    );

    private static readonly ThriftType SchemaElement = Structure(
        Whole, // type
        Whole, // type_length
        Whole, // repetition_type
        Text, // name
        Whole, // num_children
        Whole, // converted_type
        Whole, // scale
        Whole, // precision
        Whole, // field_id
        LogicalType // logicalType
    );

    private static readonly ThriftType DataPageHeader = Structure(
        Whole, // num_values
        Whole, // encoding
        Whole, // definition_level_encoding
        Whole, // repetition_level_encoding
        Statistics // statistics
    );

    private static readonly ThriftType DictionaryPageHeader = Structure(
        Whole, // num_values
        Whole, // encoding
        Flag // is_sorted
    );

    private static readonly ThriftType DataPageHeaderV2 = Structure(
        Whole, // num_values
        Whole, // num_nulls
        Whole, // num_rows
        Whole, // encoding
        Whole, // definition_levels_byte_length
        Whole, // repetition_levels_byte_length
        Flag, // is_compressed
        Statistics // statistics
    );

    public static readonly ThriftType FileMetaData = Structure(
        Whole, // version
        ListOf(SchemaElement), // schema
        Whole, // num_rows
        ListOf(RowGroup), // row_groups
        ListOf(KeyValue), // key_value_metadata
        Text, // created_by
        ListOf(Structure(Empty)), // column_orders
        Structure(AesGcm, AesGcm), // encryption_algorithm
        Text // footer_signing_key_metadata
    );

    public static readonly ThriftType PageHeader = Structure(
        Whole, // type
        Whole, // uncompressed_page_size
        Whole, // compressed_page_size
        Whole, // crc
        DataPageHeader, // data_page_header
        Empty, // index_page_header
        DictionaryPageHeader, // dictionary_page_header
        DataPageHeaderV2 // data_page_header_v2
    );
}
