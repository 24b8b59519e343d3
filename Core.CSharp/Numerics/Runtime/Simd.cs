using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The few vector operations that the portable API lacks. Kernels are written once for eight doubles (<c>Lanes</c>);
/// the runtime lowers that to one AVX-512, two AVX2 or four NEON registers, or to scalars.
/// </summary>
internal static unsafe class Simd
{
    public const int Width = 8;

    /// <summary>Compiles a method fully on its first call: a run is over before tiered compilation would get to it.</summary>
    public const MethodImplOptions FullyOptimised = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For each 4-bit mask, the set lanes in order, a byte each.</summary>
    private static ReadOnlySpan<int> SetLanes =>
        [
            0,
            0,
            1,
            0x0100,
            2,
            0x0200,
            0x0201,
            0x020100,
            3,
            0x0300,
            0x0301,
            0x030100,
            0x0302,
            0x030200,
            0x030201,
            0x03020100,
        ];

    public static int RoundUp(int count) => (count + Width - 1) & -Width;

    [MethodImpl(Inline)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
    }

    /// <summary>All bits set in the first <paramref name="count"/> lanes.</summary>
    [MethodImpl(Inline)]
    public static Lanes FirstLanes(int count) =>
        Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble();

    /// <summary>
    /// Appends the lanes that are at most <paramref name="limit"/>, and their indices; these count from
    /// <paramref name="first"/> and stop before <paramref name="end"/>. Returns how many. May overwrite eight items of each.
    /// </summary>
    [MethodImpl(Inline)]
    public static nint AppendAtMost(Lanes lanes, Lanes limit, int first, int end, double* values, int* indices)
    {
        Vector256<int> index = Vector256<int>.Indices + Vector256.Create(first);
        if (Avx512F.VL.IsSupported)
        {
            Lanes keep =
                Vector512.LessThanOrEqual(lanes, limit)
                & Vector512.LessThan(Avx512F.ConvertToVector512Int64(index), Vector512.Create((long)end)).AsDouble();
            Avx512F.Compress(Lanes.Zero, keep, lanes).Store(values);
            Avx512F
                .ConvertToVector256Int32(
                    Avx512F.Compress(Lanes.Zero, keep, Avx512F.ConvertToVector512Int64(index).AsDouble()).AsInt64()
                )
                .Store(indices);
            return (nint)ulong.PopCount(keep.ExtractMostSignificantBits());
        }

        uint mask =
            Vector256.LessThanOrEqual(lanes.GetLower(), limit.GetLower()).ExtractMostSignificantBits()
            | (Vector256.LessThanOrEqual(lanes.GetUpper(), limit.GetLower()).ExtractMostSignificantBits() << 4);
        mask &= Vector256.LessThan(index, Vector256.Create(end)).ExtractMostSignificantBits();
        int lower = AppendHalf(lanes.GetLower(), mask & 15, first, values, indices);
        return lower + AppendHalf(lanes.GetUpper(), mask >> 4, first + 4, values + lower, indices + lower);
    }

    [MethodImpl(Inline)]
    private static int AppendHalf(Vector256<double> lanes, uint mask, int first, double* values, int* indices)
    {
        if (Avx2.IsSupported)
        {
            Vector128<byte> set = Vector128
                .CreateScalarUnsafe(Unsafe.Add(ref MemoryMarshal.GetReference(SetLanes), mask))
                .AsByte();
            Vector256<long> even = Avx2.ConvertToVector256Int64(set) << 1;
            Avx2.PermuteVar8x32(lanes.AsInt32(), (even + (even << 32) + Vector256.Create(1L << 32)).AsInt32())
                .Store((int*)values);
            (Sse41.ConvertToVector128Int32(set) + Vector128.Create(first)).Store(indices);
            return BitOperations.PopCount(mask);
        }

        uint one = mask & 1,
            two = one + ((mask >> 1) & 1),
            three = two + ((mask >> 2) & 1);
        (values[0], indices[0]) = (lanes[0], first);
        (values[one], indices[one]) = (lanes[1], first + 1);
        (values[two], indices[two]) = (lanes[2], first + 2);
        (values[three], indices[three]) = (lanes[3], first + 3);
        return (int)(three + (mask >> 3));
    }
}
