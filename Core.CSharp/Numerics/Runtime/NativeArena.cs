using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Owns the native memory of one computation or one result, counts it against the job's budget, and frees it all at
/// once. It hands out pieces of a few large regions, because page faults on many small ones can cost more than the
/// arithmetic.
/// </summary>
internal sealed unsafe partial class NativeArena(MemoryBudget budget) : IDisposable
{
    private const int CacheLine = 64,
        HugePage = 2 << 20,
        AdviseHugePages = 14;

    /// <summary>Tiny jobs stay within the first region. Later ones cost nothing until they are touched.</summary>
    private const long FirstRegion = 256 << 10,
        LaterRegions = 64 << 20;

    /// <summary>Vector loads and stores may run this many bytes past the end of an array.</summary>
    private const int Overrun = 256;

    private readonly List<nint> regions = [];
    private byte* next;
    private byte* end;
    private long taken;
    private long pressure;

    ~NativeArena() => Free();

    public MemoryBudget Budget => budget;

    /// <summary>On Linux, large pages spare most page faults and the TLB misses of random access. Only a hint.</summary>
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
    public void LeaveToCollector() => GC.AddMemoryPressure(pressure = taken + (regions.Count > 1 ? HugePage : 1));

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    private static byte* AlignUp(byte* address, int alignment) => (byte*)(((nint)address + alignment - 1) & -alignment);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint length, int advice);

    private byte* AllocateBytes(long wanted)
    {
        long bytes = (wanted + Overrun + CacheLine - 1) & -CacheLine;
        lock (regions)
        {
            budget.Take(bytes);
            taken += bytes;
            if (end - next < bytes)
            {
                bool isTiny = regions.Count == 0 && bytes <= FirstRegion;
                long size = isTiny ? FirstRegion : Math.Max(LaterRegions, (bytes + HugePage - 1) & -HugePage);
                regions.Add((nint)NativeMemory.Alloc((nuint)(size + (isTiny ? CacheLine : HugePage))));
                next = AlignUp((byte*)regions[^1], isTiny ? CacheLine : HugePage);
                end = next + size;
                PreferHugePages(next, size);
            }

            next += bytes;
            return next - bytes;
        }
    }

    private void Free()
    {
        foreach (nint region in regions)
            NativeMemory.Free((void*)region);
        regions.Clear();
        budget.Release(taken);
        if (pressure > 0)
            GC.RemoveMemoryPressure(pressure);
        (taken, pressure) = (0, 0);
        next = end = null;
    }
}
