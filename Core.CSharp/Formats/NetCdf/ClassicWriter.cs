using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Writes netCDF's classic format with 64-bit offsets (CDF-2), which every netCDF library reads.</summary>
internal sealed class ClassicWriter
{
    private const int NumbersPerWrite = 1 << 15;

    private readonly OrderedDictionary<string, int> dimensions = [];
    private readonly List<(
        string Name,
        string[] Axes,
        int Type,
        long Bytes,
        (string, object)[] Attributes,
        Action<Stream> Write
    )> variables = [];

    public void AddDimension(string name, int length) => dimensions.Add(name, length);

    /// <summary>The values come from their index in C order. An attribute is a string or a double.</summary>
    public void AddDoubles(
        string name,
        string[] axes,
        Func<long, double> value,
        params (string, object)[] attributes
    ) => Add(name, axes, ClassicTypes.Double, value, attributes);

    public void AddIntegers(string name, string[] axes, Func<long, int> value, params (string, object)[] attributes) =>
        Add(name, axes, ClassicTypes.Integer, value, attributes);

    public void AddTexts(string name, string axis, IReadOnlyList<string> texts, params (string, object)[] attributes)
    {
        byte[][] encoded = [.. texts.Select(Encoding.UTF8.GetBytes)];
        int width = Math.Max(1, encoded.Max(text => text.Length));
        AddDimension($"{name}_length", width);
        Add(
            name,
            [axis, $"{name}_length"],
            ClassicTypes.Character,
            index => encoded[index / width].ElementAtOrDefault((int)(index % width)),
            [.. attributes, ("_Encoding", "utf-8")]
        );
    }

    public void Write(Stream stream, CancellationToken cancellation, params (string, object)[] attributes)
    {
        // The header's length does not depend on the offsets in it.
        stream.Write(Header(Header(0, attributes).Length, attributes));
        foreach (var variable in variables)
        {
            cancellation.ThrowIfCancellationRequested();
            variable.Write(stream);
            stream.Write(new byte[-variable.Bytes & 3]);
        }
    }

    private void Add<T>(string name, string[] axes, int code, Func<long, T> value, (string, object)[] attributes)
        where T : struct
    {
        NumberType type = ClassicTypes.Of(code);
        long count = axes.Aggregate(1L, (product, axis) => product * dimensions[axis]);
        if (count * type.Size > uint.MaxValue - 3)
        {
            throw new InputException(
                $"The variable {name} would take more than the 4 GiB that this kind of netCDF allows. Write .npy instead."
            );
        }

        void WriteValues(Stream stream)
        {
            var buffer = new T[NumbersPerWrite];
            for (long first = 0; first < count; first += buffer.Length)
            {
                Span<T> part = buffer.AsSpan(0, (int)Math.Min(buffer.Length, count - first));
                for (int i = 0; i < part.Length; i++)
                    part[i] = value(first + i);
                type.ToNativeOrder(MemoryMarshal.AsBytes(part));
                stream.Write(MemoryMarshal.AsBytes(part));
            }
        }

        variables.Add((name, axes, code, count * type.Size, attributes, WriteValues));
    }

    private byte[] Header(long begin, (string, object)[] attributes)
    {
        List<byte> header = [.. "CDF\u0002"u8];
        void Wholes(params ReadOnlySpan<long> values)
        {
            foreach (long value in values)
                header.AddRange([(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value]);
        }

        void Values(int size, byte[] bytes)
        {
            Wholes(bytes.Length / size);
            header.AddRange([.. bytes, .. new byte[-bytes.Length & 3]]);
        }

        void Attributes((string Name, object Value)[] all)
        {
            Wholes(all.Length == 0 ? 0 : ClassicReader.AttributeTag, all.Length);
            foreach ((string name, object value) in all)
            {
                byte[] number = new byte[8];
                BinaryPrimitives.WriteDoubleBigEndian(number, value as double? ?? 0);
                Values(1, Encoding.UTF8.GetBytes(name));
                Wholes(value is string ? ClassicTypes.Character : ClassicTypes.Double);
                Values(value is string ? 1 : 8, value is string text ? Encoding.UTF8.GetBytes(text) : number);
            }
        }

        Wholes(0, ClassicReader.DimensionTag, dimensions.Count);
        foreach ((string name, int length) in dimensions)
        {
            Values(1, Encoding.UTF8.GetBytes(name));
            Wholes(length);
        }

        Attributes(attributes);
        Wholes(ClassicReader.VariableTag, variables.Count);
        foreach (var variable in variables)
        {
            long padded = (variable.Bytes + 3) & -4;
            Values(1, Encoding.UTF8.GetBytes(variable.Name));
            Wholes([variable.Axes.Length, .. variable.Axes.Select(axis => (long)dimensions.IndexOf(axis))]);
            Attributes(variable.Attributes);
            Wholes(variable.Type, padded, begin >> 32, begin);
            begin += padded;
        }

        return [.. header];
    }
}
