using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Undoes the transposes that gather the same byte, or the same bit, of all elements into a plane. Bytes left over
/// after the last whole element stay in place.
/// </summary>
internal static class Shuffle
{
    [MethodImpl(Simd.FullyOptimised)]
    public static void UndoBytes(ReadOnlySpan<byte> shuffled, int elementSize, Span<byte> target)
    {
        int count = shuffled.Length / elementSize;
        int shuffledLength = count * elementSize;
        shuffled[shuffledLength..].CopyTo(target[shuffledLength..]);
        if (count == 0)
            return;

        for (int place = 0; place < elementSize; place++)
        {
            ReadOnlySpan<byte> plane = shuffled.Slice(place * count, count);
            for (int i = 0; i < plane.Length; i++)
                target[(i * elementSize) + place] = plane[i];
        }
    }

    /// <summary>Blosc shuffles bits only if the elements come in whole groups of eight.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static void UndoBits(ReadOnlySpan<byte> shuffled, int elementSize, Span<byte> target)
    {
        int count = shuffled.Length / elementSize;
        shuffled.CopyTo(target);
        if (count % 8 != 0)
            return;

        // A plane has a byte for each group, which holds one bit of each of the group's elements.
        int groupCount = count / 8;
        for (int place = 0; place < elementSize; place++)
        {
            for (int group = 0; group < groupCount; group++)
            {
                // The byte at this place of each of the eight elements, with the first element's highest.
                ulong bytes = 0;
                for (int bit = 0; bit < 8; bit++)
                {
                    int plane = (8 * place) + bit;
                    bytes |= Spread(shuffled[(plane * groupCount) + group]) << bit;
                }

                for (int i = 0; i < 8; i++)
                {
                    int element = (8 * group) + i;
                    target[(element * elementSize) + place] = (byte)(bytes >> (8 * (7 - i)));
                }
            }
        }
    }

    /// <summary>Moves bit i to the lowest bit of byte 7 − i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Spread(byte bits)
    {
        // The product is eight copies, nine bits apart, so each byte has another bit at its top.
        const ulong EveryNinthBit = 0x8040201008040201;
        const ulong EveryEighthBit = 0x0101010101010101;
        return ((bits * EveryNinthBit) >> 7) & EveryEighthBit;
    }
}
