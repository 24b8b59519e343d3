using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Owns the native memory of one computation or one result, counts it against the job's budget, and frees it all at
/// once. It hands out pieces of a few large regions, because page faults on many small ones can cost more than the
/// arithmetic.
/// </summary>
internal sealed unsafe partial class NativeArena(MemoryBudget budget) : IDisposable
{
    private const int HugePage = 2 << 20;

    /// <summary>Linux's MADV_HUGEPAGE.</summary>
    private const int AdviseHugePages = 14;

    /// <summary>Tiny jobs stay within the first region. Later ones cost nothing until they are touched.</summary>
    private const long FirstRegion = 256 << 10;
    private const long LaterRegions = 64 << 20;

    /// <summary>Vector loads and stores may run this many bytes past the end of an array.</summary>
    private const int Overrun = 256;

    private readonly List<nint> regions = [];
    private byte* next;
    private byte* end;
    private long taken;

    /// <summary>What the garbage collector has been told that this holds.</summary>
    private long pressure;

    ~NativeArena() => Free();

    public MemoryBudget Budget => budget;

    /// <summary>On Linux, large pages spare most page faults and TLB misses. Only a hint.</summary>
    public static void PreferHugePages(void* start, long bytes)
    {
        byte* first = AlignUp((byte*)start, HugePage);
        long length = ((byte*)start + bytes - first) & -HugePage;
        if (length > 0 && OperatingSystem.IsLinux())
            _ = Advise(first, (nuint)length, AdviseHugePages);
    }

    /// <summary>An uninitialised array that starts on a cache line. It may hold more than 2³¹ items.</summary>
    public T* Allocate<T>(long count)
        where T : unmanaged => (T*)AllocateBytes(count * sizeof(T));

    public T* AllocateZeroed<T>(long count)
        where T : unmanaged
    {
        T* items = Allocate<T>(count);
        NativeMemory.Clear(items, (nuint)(count * sizeof(T)));
        return items;
    }

    /// <summary>Leaves the freeing to the garbage collector, and tells it how much is at stake.</summary>
    public void LeaveToCollector()
    {
        // The last huge page is only partly taken, and the collector accepts no pressure of zero.
        pressure = taken + (regions.Count > 1 ? HugePage : 1);
        GC.AddMemoryPressure(pressure);
    }

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    private static long RoundUp(long bytes, int alignment) => (bytes + alignment - 1) & -alignment;

    private static byte* AlignUp(byte* address, int alignment) => (byte*)RoundUp((long)address, alignment);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint length, int advice);

    private byte* AllocateBytes(long wanted)
    {
        long bytes = RoundUp(wanted + Overrun, Simd.CacheLine);
        lock (regions)
        {
            budget.Take(bytes);
            taken += bytes;
            if (end - next < bytes)
                AddRegion(bytes);
            byte* start = next;
            next += bytes;
            return start;
        }
    }

    private void AddRegion(long leastBytes)
    {
        bool isTiny = regions.Count == 0 && leastBytes <= FirstRegion;
        long size = isTiny ? FirstRegion : Math.Max(LaterRegions, RoundUp(leastBytes, HugePage));
        int alignment = isTiny ? Simd.CacheLine : HugePage;
        byte* region = (byte*)NativeMemory.Alloc((nuint)(size + alignment));
        regions.Add((nint)region);
        next = AlignUp(region, alignment);
        end = next + size;
        PreferHugePages(next, size);
    }

    private void Free()
    {
        foreach (nint region in regions)
            NativeMemory.Free((void*)region);
        regions.Clear();
        budget.Release(taken);
        if (pressure > 0)
            GC.RemoveMemoryPressure(pressure);
        taken = 0;
        pressure = 0;
        next = null;
        end = null;
    }
}
