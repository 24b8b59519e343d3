using System.Globalization;
using System.Numerics;
using Parquet;
using Parquet.Schema;

namespace SpaceTimeDsl.Formats;

/// <summary>One column of one row group.</summary>
/// <param name="text">Spells the value in a row; null if it is missing.</param>
/// <param name="number">For a column of numbers, the value in a row.</param>
internal sealed class ParquetColumn(Func<int, string?> text, Func<int, double>? number)
{
    public static ParquetColumn Read(ParquetRowGroupReader group, DataField field, Stream file, string path)
    {
        InputException Unusable() =>
            new(
                $"{path}: the column {UserText.Quote(field.Name)} holds lists or raw bytes, not one number, date or text in each row. Flatten it, or name other columns."
            );
        if (field.MaxRepetitionLevel > 0)
            throw Unusable();
        Parquet.Meta.ColumnMetaData stored = group.GetMetadata(field)!.MetaData!;
        Limits.RequireExpansion(stored.TotalUncompressedSize, file.Length, path);
        if (stored.NumValues != group.RowCount)
            throw new InvalidDataException("a column and its row group differ in length");
        ParquetClaims.RequireSoundPages(file, stored, path);

        T?[] Values<T>()
            where T : struct
        {
            var values = new T?[group.RowCount];
            if (field.MaxDefinitionLevel > 0)
            {
                group.ReadAsync<T>(field, values).AsTask().GetAwaiter().GetResult();
                return values;
            }

            var required = new T[values.Length];
            group.ReadAsync<T>(field, required).AsTask().GetAwaiter().GetResult();
            return Array.ConvertAll(required, value => (T?)value);
        }

        ParquetColumn Numeric<T>()
            where T : struct, INumberBase<T>
        {
            T?[] values = Values<T>();
            return new(Spelled(values, value => value.ToString(null, CultureInfo.InvariantCulture)), row =>
                values[row] is T value ? double.CreateTruncating(value) : double.NaN
            );
        }

        ParquetColumn Texts()
        {
            string?[] values = new string[group.RowCount];
            group.ReadAsync(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
            return new(row => values[row], null);
        }

        if (
            field.SchemaElement?.LogicalType?.TIME?.Unit is { } unit
            && (field.ClrType == typeof(long) || field.ClrType == typeof(int))
        )
        {
            string Clock(long count) =>
                (unit.NANOS is not null ? count / 100.0 : count * (unit.MICROS is not null ? 1e1 : 1e4))
                    is >= 0
                        and < TimeSpan.TicksPerDay
                        and var ticks
                    ? new TimeOnly((long)ticks).ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)
                    : "out of range";
            return new(
                field.ClrType == typeof(long)
                    ? Spelled(Values<long>(), Clock)
                    : Spelled(Values<int>(), count => Clock(count)),
                null
            );
        }

        return field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>)
            ? Texts()
            : Type.GetTypeCode(field.ClrType) switch
            {
                TypeCode.Double => Numeric<double>(),
                TypeCode.Single => Numeric<float>(),
                TypeCode.Decimal => Numeric<decimal>(),
                TypeCode.Int64 => Numeric<long>(),
                TypeCode.Int32 => Numeric<int>(),
                TypeCode.Int16 => Numeric<short>(),
                TypeCode.SByte => Numeric<sbyte>(),
                TypeCode.UInt64 => Numeric<ulong>(),
                TypeCode.UInt32 => Numeric<uint>(),
                TypeCode.UInt16 => Numeric<ushort>(),
                TypeCode.Byte => Numeric<byte>(),
                TypeCode.Boolean => new(Spelled(Values<bool>(), value => value ? "true" : "false"), null),
                TypeCode.DateTime => new(
                    Spelled(Values<DateTime>(), value =>
                        value.ToString(
                            value.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF",
                            CultureInfo.InvariantCulture
                        )
                    ),
                    null
                ),
                _ when field.ClrType == typeof(Guid) => new(Spelled(Values<Guid>(), value => value.ToString()), null),
                _ => throw Unusable(),
            };
    }

    public ReadOnlySpan<char> Text(int row) => text(row).AsSpan().Trim();

    public bool TryNumber(int row, NumberParser parser, out double value)
    {
        value = number?.Invoke(row) ?? double.NaN;
        return number is not null || parser.TryParse(Text(row), out value);
    }

    /// <summary>Ids and times repeat, so each is spelled once.</summary>
    private static Func<int, string?> Spelled<T>(T?[] values, Func<T, string> spell)
        where T : struct
    {
        Dictionary<T, string> known = [];
        return row =>
            values[row] is not T value ? null
            : known.TryGetValue(value, out string? text) ? text
            : known[value] = spell(value);
    }
}
