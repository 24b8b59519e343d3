using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>The header of NumPy's .npy format, versions 1 to 3: a Python dictionary of type, order and shape.</summary>
internal sealed record NpyHeader(string Description, bool FortranOrder, long[] Shape, int Length)
{
    private const int LongestHeader = 1 << 20;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static NpyHeader Read(ByteSource source, string path)
    {
        byte[] start = new byte[12];
        source.Peek(0, start.AsSpan(0, 10));
        if (!start.StartsWith(Magic) || start[6] is < 1 or > 3)
        {
            throw new InputException(
                Invariant(
                    $"{path} claims .npy version {start[6]}; versions 1 to 3 can be read. Save it again with numpy.save."
                )
            );
        }

        int prefix = start[6] == 1 ? 10 : 12;
        source.Peek(10, start.AsSpan(10..prefix));
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(start.AsSpan(8));
        byte[] bytes =
            length <= LongestHeader
                ? new byte[length]
                : throw new InvalidDataException("Its header is longer than 1 MiB.");
        source.Peek(prefix, bytes);

        string text = Encoding.Latin1.GetString(bytes).Replace('"', '\'').Replace(" ", "", StringComparison.Ordinal);
        string description = ValueOf(text, "descr", ',', '}').Trim('\''),
            order = ValueOf(text, "fortran_order", ',', '}');
        long[] shape = Array.ConvertAll(
            ValueOf(text, "shape", ')', ')').TrimStart('(').Split(',', StringSplitOptions.RemoveEmptyEntries),
            ParseLength
        );
        return order is "True" or "False"
            ? new(description, order == "True", shape, prefix + (int)length)
            : throw new InvalidDataException("Its header is malformed.");
    }

    public void RequireLength(int elementSize, long fileLength, string path)
    {
        double needed = elementSize;
        foreach (long axis in Shape)
            needed *= axis;
        long present = fileLength - Length;
        if (needed > present)
        {
            throw new InvalidDataException(
                Invariant(
                    $"Its shape {string.Join(" × ", Shape)} takes {needed:N0} bytes, but {present:N0} follow the header."
                )
            );
        }

        if (needed < present)
        {
            throw new InputException(
                Invariant(
                    $"{path} has {present - needed:N0} bytes after its array, as when several arrays are saved to one file. Save one array per file."
                )
            );
        }

        Limits.Count(Shape);
    }

    /// <summary>The header of an array in C order.</summary>
    public static byte[] Bytes(string type, params long[] shape) => Bytes(type, fortranOrder: false, shape);

    /// <summary>The version 1 header of an array, padded so that the data starts on a multiple of 64 bytes.</summary>
    public static byte[] Bytes(string type, bool fortranOrder, params long[] shape)
    {
        string text = Invariant(
            $"{{'descr': '{(BitConverter.IsLittleEndian ? '<' : '>')}{type}', 'fortran_order': {fortranOrder}, 'shape': ({string.Join(", ", shape)}{(shape.Length == 1 ? "," : "")}), }}"
        );
        text = text.PadRight(((text.Length + 11 + 63) & -64) - 11) + "\n";
        return [.. Magic, 1, 0, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)];
    }

    private static string ValueOf(string text, string key, char end, char otherEnd)
    {
        int at = text.IndexOf($"'{key}':", StringComparison.Ordinal),
            start = at + key.Length + 3;
        int length = at < 0 ? -1 : text.AsSpan(start).IndexOfAny(end, otherEnd);
        return length >= 0
            ? text.Substring(start, length)
            : throw new InvalidDataException($"Its header has no '{key}'.");
    }

    /// <summary>Python 2 wrote long integers with an L.</summary>
    private static long ParseLength(string text) =>
        long.TryParse(text.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out long length)
            ? length
            : throw new InvalidDataException($"Its shape has the length {UserText.Quote(text)}.");
}
