using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Formats;

/// <summary>How a binary file stores a number.</summary>
/// <param name="Kind">As NumPy writes it: 'f' floating point, 'i' signed or 'u' unsigned.</param>
/// <param name="Size">In bytes.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
internal readonly record struct NumberType(char Kind, int Size, bool BigEndian)
{
    public bool IsNativeDouble => Kind == 'f' && Size == 8 && BigEndian != BitConverter.IsLittleEndian;

    /// <summary>From a NumPy type such as "&lt;f8"; null for anything but plain numbers.</summary>
    public static NumberType? FromNumPy(string text) =>
        text
            is [
                var order
                and ('<' or '>' or '|' or '='),
                var kind
                and ('f' or 'i' or 'u'),
                var size
                and ('1' or '2' or '4' or '8'),
            ]
        && (kind, size) != ('f', '1')
            ? new(kind, size - '0', order == '>' || (order == '=' && !BitConverter.IsLittleEndian))
            : null;

    /// <summary>Converts stored numbers, and may scramble the bytes in doing so.</summary>
    public void Decode(Span<byte> bytes, Span<double> numbers)
    {
        ToNativeOrder(bytes);
        switch (Kind, Size)
        {
            case ('f', 8):
                Convert<double>(bytes, numbers);
                break;
            case ('f', 4):
                Convert<float>(bytes, numbers);
                break;
            case ('f', _):
                Convert<Half>(bytes, numbers);
                break;
            case ('i', 8):
                Convert<long>(bytes, numbers);
                break;
            case ('i', 4):
                Convert<int>(bytes, numbers);
                break;
            case ('i', 2):
                Convert<short>(bytes, numbers);
                break;
            case ('i', _):
                Convert<sbyte>(bytes, numbers);
                break;
            case (_, 8):
                Convert<ulong>(bytes, numbers);
                break;
            case (_, 4):
                Convert<uint>(bytes, numbers);
                break;
            case (_, 2):
                Convert<ushort>(bytes, numbers);
                break;
            default:
                Convert<byte>(bytes, numbers);
                break;
        }
    }

    public void ToNativeOrder(Span<byte> bytes)
    {
        if (BigEndian != BitConverter.IsLittleEndian)
            return;
        if (Size == 8)
        {
            BinaryPrimitives.ReverseEndianness(
                MemoryMarshal.Cast<byte, long>(bytes),
                MemoryMarshal.Cast<byte, long>(bytes)
            );
        }
        else if (Size == 4)
        {
            BinaryPrimitives.ReverseEndianness(
                MemoryMarshal.Cast<byte, int>(bytes),
                MemoryMarshal.Cast<byte, int>(bytes)
            );
        }
        else if (Size == 2)
        {
            BinaryPrimitives.ReverseEndianness(
                MemoryMarshal.Cast<byte, short>(bytes),
                MemoryMarshal.Cast<byte, short>(bytes)
            );
        }
    }

    [System.Runtime.CompilerServices.MethodImpl(Simd.FullyOptimised)]
    private static void Convert<T>(ReadOnlySpan<byte> bytes, Span<double> numbers)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> stored = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = double.CreateTruncating(stored[i]);
    }
}
