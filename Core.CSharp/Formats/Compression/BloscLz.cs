using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>Blosc's own compressor. A token's top three bits are 0 for a run of literal bytes, or else the length of a repeat.</summary>
internal static class BloscLz
{
    private const int Far = 8191;

    /// <summary>Returns the unpacked length, or −1.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static int Unpack(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        int from = 0,
            to = 0;
        while (from < packed.Length)
        {
            int token = from == 0 ? Next(packed, ref from) & 31 : Next(packed, ref from);
            if (token < 32)
            {
                if (token + 1 > packed.Length - from || !packed.Slice(from, token + 1).TryCopyTo(target[to..]))
                    return -1;
                (from, to) = (from + token + 1, to + token + 1);
                continue;
            }

            long length = (token >> 5) + 2;
            for (int more = token >> 5 == 7 ? 255 : 0; more == 255; length += more)
                more = Next(packed, ref from);
            int distance = ((token & 31) << 8) + Next(packed, ref from);
            if (distance == Far)
                distance += (Next(packed, ref from) << 8) + Next(packed, ref from);
            if (distance >= to || length > target.Length - to)
                return -1;
            for (; length > 0; length--, to++)
                target[to] = target[to - distance - 1];
        }

        return to;
    }

    private static int Next(ReadOnlySpan<byte> packed, ref int from) =>
        from < packed.Length ? packed[from++] : throw new InvalidDataException("A Blosc chunk ends early.");
}
