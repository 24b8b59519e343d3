using System.Buffers.Binary;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Lists the variables of netCDF's classic formats: CDF-1, CDF-2 with 64-bit offsets, and CDF-5 with 64-bit counts.</summary>
internal sealed class ClassicReader(Stream header, long fileLength)
{
    public const int DimensionTag = 10,
        VariableTag = 11,
        AttributeTag = 12;

    private int version;

    public static void List(VariableFile file) =>
        new ClassicReader(new BufferedStream(file.Stream), file.Stream.Length).ListInto(file);

    private static long Padded(long length) => (length + 3) & -4;

    /// <summary>The records of all variables along the unlimited axis are interleaved.</summary>
    private static ElementReader Interleaved(FileBytes bytes, Entry entry, long recordSize) =>
        (index, target) =>
        {
            (long record, long within) = Math.DivRem(index * entry.Type.Size, Math.Max(1, entry.Bytes));
            byte[] span = [];
            while (!target.IsEmpty)
            {
                // Small records are fetched many at a time.
                int records = within > 0 ? 0 : (int)Math.Min(target.Length / entry.Bytes, (1 << 20) / recordSize),
                    length = (int)Math.Min(target.Length, entry.Bytes - within);
                if (records < 2)
                {
                    bytes.Read(entry.Begin + (record * recordSize) + within, target[..length]);
                    records = 1;
                }
                else
                {
                    int covered = (int)((records - 1) * recordSize) + length;
                    span = span.Length >= covered ? span : new byte[covered];
                    bytes.Read(entry.Begin + (record * recordSize), span.AsSpan(0, covered));
                    for (int i = 0; i < records; i++)
                        span.AsSpan((int)(i * recordSize), length).CopyTo(target[(i * length)..]);
                }

                target = target[(records * length)..];
                (record, within) = (record + records, 0);
            }
        };

    private void ListInto(VariableFile file)
    {
        version = Bytes(4)[3];
        file.Format = "netcdf-classic";
        long records = Whole(version == 5 ? 8 : 4);
        (string Name, long Length)[] dimensions = ListOf(DimensionTag, () => (Name(), Count()));
        file.Attributes = Attributes();
        Entry[] entries = ListOf(VariableTag, () => ReadEntry(dimensions)),
            inRecords = Array.FindAll(entries, entry => entry.IsRecord);

        // A lone record variable is not padded, and a file that was streamed does not count its records.
        long recordSize = inRecords is [var lone]
            ? lone.Bytes
            : (long)Math.Min(1L << 50, inRecords.Sum(entry => (double)Padded(entry.Bytes)));
        if (records == (version == 5 ? -1 : uint.MaxValue))
        {
            records =
                recordSize == 0 ? 0 : Math.Max(0, fileLength - inRecords.Min(entry => entry.Begin) + 3) / recordSize;
        }

        var bytes = new FileBytes(file.Stream);
        foreach (Entry entry in entries)
        {
            double end =
                entry.IsRecord && records == 0
                    ? 0
                    : (double)entry.Begin + entry.Bytes + (entry.IsRecord ? (records - 1.0) * recordSize : 0);
            if (entry.Begin < header.Position || records < 0 || end > fileLength)
            {
                throw new InvalidDataException(
                    Invariant(
                        $"The variable {UserText.Quote(entry.Name)} should lie from byte {entry.Begin:N0} to {end:N0}, but the file has {fileLength:N0}."
                    )
                );
            }

            long[] shape = Array.ConvertAll(entry.Axes, axis => axis.Length == 0 ? records : axis.Length);
            ElementReader read = entry.IsRecord
                ? Interleaved(bytes, entry, recordSize)
                : (index, target) => bytes.Read(entry.Begin + (index * entry.Type.Size), target);
            var variable = new Variable(
                entry.Name,
                shape,
                entry.Type.Kind == 'S' ? ElementType.Characters(1) : new(entry.Type),
                read
            )
            {
                Dimensions = Array.ConvertAll(entry.Axes, axis => axis.Name),
                Attributes = entry.Attributes,
                DefaultFill = ClassicTypes.DefaultFill(entry.Type),
            };
            file.Add(variable.WithCharactersJoined());
        }
    }

    private Entry ReadEntry((string Name, long Length)[] dimensions)
    {
        string name = Name();
        var axes = new (string Name, long Length)[
            Count() is <= Limits.Axes and var rank
                ? rank
                : throw new InvalidDataException("A variable has more than 32 axes.")
        ];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            axes[axis] =
                Count() is var id && id < dimensions.Length && (axis == 0 || dimensions[id].Length > 0)
                    ? dimensions[id]
                    : throw new InvalidDataException(
                        "A variable has an axis that does not exist, or an unlimited one that is not its first."
                    );
        }

        Dictionary<string, object> attributes = Attributes();
        NumberType type = ClassicTypes.Of((int)Whole(4));

        // The size that is stored here overflows for large variables, so it is worked out from the shape.
        Whole(version == 5 ? 8 : 4);
        return new(
            name,
            axes,
            attributes,
            type,
            Whole(version == 1 ? 4 : 8),
            type.Size * Limits.Count(Array.ConvertAll(axes, axis => Math.Max(1, axis.Length)))
        );
    }

    private Dictionary<string, object> Attributes()
    {
        Dictionary<string, object> attributes = [];
        ListOf(AttributeTag, () =>
        {
            (string name, NumberType type, long count) = (Name(), ClassicTypes.Of((int)Whole(4)), Count());
            byte[] bytes = Bytes((double)count * type.Size);
            return attributes[name] =
                type.Kind == 'S' ? Encoding.UTF8.GetString(bytes).TrimEnd('\0') : Numbers.Of(type, bytes);
        });
        return attributes;
    }

    private T[] ListOf<T>(int tag, Func<T> read)
    {
        (long found, long count) = (Whole(4), Count());
        return (found == tag && count <= Limits.Variables) || (found, count) == (0, 0)
            ? [.. Enumerable.Range(0, (int)count).Select(_ => read())]
            : throw new InvalidDataException(Invariant($"Its header is malformed before byte {header.Position}."));
    }

    private string Name() => Encoding.UTF8.GetString(Bytes(Count()));

    private long Count() =>
        Whole(version == 5 ? 8 : 4) is >= 0 and var count
            ? count
            : throw new InvalidDataException("Its header has a negative count.");

    private long Whole(int size) =>
        size == 8 ? BinaryPrimitives.ReadInt64BigEndian(Bytes(8)) : BinaryPrimitives.ReadUInt32BigEndian(Bytes(4));

    private byte[] Bytes(double length)
    {
        if (header.Position + length > Math.Min(fileLength, Limits.HeaderBytes))
            throw new InvalidDataException("Its header runs past the end of the file, or past 64 MiB.");
        byte[] bytes = new byte[Padded((long)length)];
        header.ReadExactly(bytes);
        return bytes.Length == length ? bytes : bytes[..(int)length];
    }

    /// <summary>A variable in the header. Its bytes are those of one record, if it has records.</summary>
    private sealed record Entry(
        string Name,
        (string Name, long Length)[] Axes,
        Dictionary<string, object> Attributes,
        NumberType Type,
        long Begin,
        long Bytes
    )
    {
        public bool IsRecord => Axes is [(_, 0), ..];
    }
}
