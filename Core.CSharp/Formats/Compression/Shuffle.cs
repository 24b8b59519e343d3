using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>Undoes the transposes that put like bytes or bits of all elements together. Bytes left over stay in place.</summary>
internal static class Shuffle
{
    [MethodImpl(Simd.FullyOptimised)]
    public static void UndoBytes(ReadOnlySpan<byte> shuffled, int size, Span<byte> target)
    {
        int count = shuffled.Length / size;
        for (int place = 0; place < size && count > 0; place++)
        {
            ReadOnlySpan<byte> plane = shuffled.Slice(place * count, count);
            for (int i = 0; i < plane.Length; i++)
                target[(i * size) + place] = plane[i];
        }

        shuffled[(count * size)..].CopyTo(target[(count * size)..]);
    }

    /// <summary>Blosc shuffles bits only if the elements come in whole eights.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static void UndoBits(ReadOnlySpan<byte> shuffled, int size, Span<byte> target)
    {
        int count = shuffled.Length / size,
            plane = count / 8;
        shuffled.CopyTo(target);
        for (int place = 0; place < size && count % 8 == 0; place++)
        {
            for (int group = 0; group < plane; group++)
            {
                // Multiplying spreads a byte's eight bits over eight bytes, in reverse.
                ulong elements = 0;
                for (int bit = 0; bit < 8; bit++)
                {
                    elements |=
                        (
                            ((shuffled[(((8 * place) + bit) * plane) + group] * 0x8040201008040201UL) >> 7)
                            & 0x0101010101010101UL
                        ) << bit;
                }

                for (int i = 0; i < 8; i++)
                    target[(((8 * group) + i) * size) + place] = (byte)(elements >> (56 - (8 * i)));
            }
        }
    }
}
