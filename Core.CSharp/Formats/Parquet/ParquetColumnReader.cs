using System.Globalization;
using System.Numerics;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace SpaceTimeDsl.Formats;

/// <summary>Reads one column of one row group, and spells its values as a text table would have them.</summary>
internal sealed class ParquetColumnReader(ParquetRowGroupReader group, DataField field, string path)
{
    public ParquetColumn Read(Stream file)
    {
        if (field.MaxRepetitionLevel > 0)
            throw Unusable();
        RequireSound(file);

        System.Type type = field.ClrType;
        TimeUnit? clockUnit = field.SchemaElement?.LogicalType?.TIME?.Unit;
        if (clockUnit is not null && type == typeof(long))
            return ReadSpelled<long>(count => SpellTimeOfDay(count, clockUnit));
        if (clockUnit is not null && type == typeof(int))
            return ReadSpelled<int>(count => SpellTimeOfDay(count, clockUnit));
        if (type == typeof(string) || type == typeof(ReadOnlyMemory<char>))
            return ReadTexts();
        if (type == typeof(Guid))
            return ReadSpelled<Guid>(value => value.ToString());
        return System.Type.GetTypeCode(type) switch
        {
            TypeCode.Double => ReadNumbers<double>(),
            TypeCode.Single => ReadNumbers<float>(),
            TypeCode.Decimal => ReadNumbers<decimal>(),
            TypeCode.Int64 => ReadNumbers<long>(),
            TypeCode.Int32 => ReadNumbers<int>(),
            TypeCode.Int16 => ReadNumbers<short>(),
            TypeCode.SByte => ReadNumbers<sbyte>(),
            TypeCode.UInt64 => ReadNumbers<ulong>(),
            TypeCode.UInt32 => ReadNumbers<uint>(),
            TypeCode.UInt16 => ReadNumbers<ushort>(),
            TypeCode.Byte => ReadNumbers<byte>(),
            TypeCode.Boolean => ReadSpelled<bool>(value => value ? "true" : "false"),
            TypeCode.DateTime => ReadSpelled<DateTime>(SpellDate),
            _ => throw Unusable(),
        };
    }

    private static string SpellDate(DateTime date)
    {
        string format = date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF";
        return date.ToString(format, CultureInfo.InvariantCulture);
    }

    private static string SpellTimeOfDay(long sinceMidnight, TimeUnit unit)
    {
        double ticks = unit switch
        {
            { NANOS: not null } => (double)sinceMidnight / TimeSpan.NanosecondsPerTick,
            { MICROS: not null } => (double)sinceMidnight * TimeSpan.TicksPerMicrosecond,
            _ => (double)sinceMidnight * TimeSpan.TicksPerMillisecond,
        };
        if (ticks is < 0 or >= TimeSpan.TicksPerDay)
            return "out of range";
        return new TimeOnly((long)ticks).ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);
    }

    /// <summary>The text in each row. Ids and times repeat, so each value is spelled once.</summary>
    private static Func<int, string?> Spelling<T>(T?[] values, Func<T, string> spell)
        where T : struct
    {
        Dictionary<T, string> known = [];
        return row =>
        {
            if (values[row] is not T value)
                return null;
            if (!known.TryGetValue(value, out string? text))
            {
                text = spell(value);
                known[value] = text;
            }

            return text;
        };
    }

    private static void Await(ValueTask reading) => reading.AsTask().GetAwaiter().GetResult();

    private void RequireSound(Stream file)
    {
        ColumnMetaData column = group.GetMetadata(field)!.MetaData!;
        Limits.RequireExpansion(column.TotalUncompressedSize, file.Length, path);
        if (column.NumValues != group.RowCount)
            throw new InvalidDataException("a column and its row group differ in length");
        ParquetPages.RequireSound(file, column, path);
    }

    private ParquetColumn ReadNumbers<T>()
        where T : struct, INumberBase<T>
    {
        T?[] values = ReadValues<T>();
        return new(text: Spelling(values, value => value.ToString(null, CultureInfo.InvariantCulture)), number: row =>
            values[row] is T value ? double.CreateTruncating(value) : double.NaN
        );
    }

    private ParquetColumn ReadSpelled<T>(Func<T, string> spell)
        where T : struct => new(Spelling(ReadValues<T>(), spell));

    private ParquetColumn ReadTexts()
    {
        string?[] values = new string[group.RowCount];
        Await(group.ReadAsync(field, values.AsMemory()));
        return new(row => values[row]);
    }

    /// <summary>Null where a value is missing.</summary>
    private T?[] ReadValues<T>()
        where T : struct
    {
        bool isOptional = field.MaxDefinitionLevel > 0;
        if (isOptional)
        {
            var optional = new T?[group.RowCount];
            Await(group.ReadAsync<T>(field, optional));
            return optional;
        }

        var required = new T[group.RowCount];
        Await(group.ReadAsync<T>(field, required));
        return Array.ConvertAll(required, value => (T?)value);
    }

    private InputException Unusable() =>
        new(
            $"{path}: the column {UserText.Quote(field.Name)} holds lists or raw bytes, not one number, date or text "
                + "in each row. Flatten it, or name other columns."
        );
}
