using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Formats;

/// <summary>The values of an attribute or of part of a dataset, which the library reads in different ways.</summary>
internal abstract class Hdf5Values
{
    /// <summary>
    /// Reads numbers of a size, in this machine's byte order. The library shows another order only by refusing to
    /// read numbers, and then gives their raw bytes.
    /// </summary>
    public byte[] ReadNumbers(int size)
    {
        try
        {
            // Only the width matters, as the bits are passed on unchanged.
            return size switch
            {
                sizeof(long) => BytesOf(Read<long>()),
                sizeof(int) => BytesOf(Read<int>()),
                sizeof(short) => BytesOf(Read<short>()),
                _ => BytesOf(Read<sbyte>()),
            };
        }
        catch (Exception error) when (IsAboutByteOrder(error))
        {
            byte[] bytes = ReadRaw(size);
            new NumberType('u', size, BigEndian: true).ToNativeOrder(bytes);
            return bytes;
        }
    }

    public abstract T[] Read<T>();

    /// <summary>The bytes of elements of a size, as they are stored.</summary>
    public abstract byte[] ReadRaw(int size);

    private static byte[] BytesOf<T>(T[] numbers)
        where T : struct => MemoryMarshal.AsBytes<T>(numbers).ToArray();

    private static bool IsAboutByteOrder(Exception error) =>
        error.GetBaseException().Message.StartsWith("Byte order conversion", StringComparison.Ordinal);
}
