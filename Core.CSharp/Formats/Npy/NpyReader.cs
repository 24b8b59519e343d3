using System.Buffers;
using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Formats;

/// <summary>Reads .npy files of real numbers, in either order and endianness.</summary>
internal static class NpyReader
{
    public const string Format = "npy";

    public static Dataset Read(string[] paths, ReadContext context)
    {
        List<FileStream> streams = [];
        try
        {
            NumericArray[] arrays = Array.ConvertAll(paths, path =>
            {
                FileStream stream = Files.Open(path);
                streams.Add(stream);
                var file = new FileBytes(stream);
                return Files.Reading(path, () =>
                {
                    NpyHeader header = NpyHeader.Read(file, path);
                    NumberType type = NumberType.FromNumPy(header.Description)
                        ?? throw new InputException(
                            $"{path} holds values of type {UserText.Quote(header.Description)}, not plain real numbers. Save a float array, with NaN for missing positions."
                        );
                    header.RequireLength(type.Size, stream.Length, path);
                    return new NumericArray(path, header.Shape, header.FortranOrder, (index, numbers) =>
                        ReadNumbers(file, header.Length + (index * type.Size), type, numbers)
                    );
                });
            });
            return ArrayLayout.Read(arrays, Format, context);
        }
        finally
        {
            streams.ForEach(stream => stream.Dispose());
        }
    }

    private static void ReadNumbers(FileBytes file, long offset, NumberType type, Span<double> numbers)
    {
        byte[]? rented = type.IsNativeDouble ? null : ArrayPool<byte>.Shared.Rent(numbers.Length * type.Size);
        Span<byte> bytes = rented is null
            ? MemoryMarshal.AsBytes(numbers)
            : rented.AsSpan(0, numbers.Length * type.Size);
        file.Read(offset, bytes);
        if (rented is null)
            return;
        type.Decode(bytes, numbers);
        ArrayPool<byte>.Shared.Return(rented);
    }
}
