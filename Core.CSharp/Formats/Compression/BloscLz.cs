using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Blosc's own compressor: runs of literal bytes, and matches that repeat earlier output. Each starts with a token.
/// If its high three bits are 0, the low five give the length of a literal run. Otherwise the high bits give the
/// length of a match, and the low bits begin its distance.
/// </summary>
internal static class BloscLz
{
    private const int LowBitCount = 5;
    private const int LowBits = (1 << LowBitCount) - 1;

    /// <summary>High bits which say that the length goes on in the next bytes.</summary>
    private const int LongMatch = 7;

    /// <summary>A distance which says that two more bytes are to be added to it.</summary>
    private const int FarMatch = 8191;

    /// <summary>Returns the unpacked length, or −1.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static int Unpack(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        int from = 0;
        int to = 0;
        while (from < packed.Length)
        {
            // The first token is a literal run, whatever its high bits are.
            bool isFirst = from == 0;
            int token = Next(packed, ref from);
            int high = isFirst ? 0 : token >> LowBitCount;
            int low = token & LowBits;
            if (high == 0)
            {
                int count = low + 1;
                if (count > packed.Length - from || count > target.Length - to)
                    return -1;
                packed.Slice(from, count).CopyTo(target[to..]);
                from += count;
                to += count;
            }
            else
            {
                long length = MatchLength(high, packed, ref from);
                int distance = MatchDistance(low, packed, ref from);
                if (distance > to || length > target.Length - to)
                    return -1;

                // A match may overlap its own output, so it is copied a byte at a time.
                int end = to + (int)length;
                for (int i = to; i < end; i++)
                    target[i] = target[i - distance];
                to = end;
            }
        }

        return to;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long MatchLength(int high, ReadOnlySpan<byte> packed, ref int from)
    {
        long length = high + 2;
        bool goesOn = high == LongMatch;
        while (goesOn)
        {
            int more = Next(packed, ref from);
            length += more;
            goesOn = more == byte.MaxValue;
        }

        return length;
    }

    /// <summary>How far back the match starts, which is one more than is stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MatchDistance(int low, ReadOnlySpan<byte> packed, ref int from)
    {
        int stored = (low << 8) + Next(packed, ref from);
        if (stored == FarMatch)
        {
            stored += Next(packed, ref from) << 8;
            stored += Next(packed, ref from);
        }

        return stored + 1;
    }

    private static int Next(ReadOnlySpan<byte> packed, ref int from) =>
        from < packed.Length ? packed[from++] : throw new InvalidDataException("A Blosc chunk ends early.");
}
