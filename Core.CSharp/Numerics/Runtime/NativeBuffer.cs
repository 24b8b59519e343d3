using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Scratch space that grows by doubling. What it outgrows stays in the arena, so it suits only small arrays.
/// </summary>
internal sealed unsafe class NativeBuffer<T>(NativeArena arena)
    where T : unmanaged
{
    /// <summary>Negative at first, so that even an empty reservation gets memory to run over into.</summary>
    private long capacity = -1;

    public T* Items { get; private set; }

    /// <summary>Makes room for this many items. The contents are kept, but may move; new room is zero.</summary>
    [MethodImpl(Simd.Inline)]
    public T* Reserve(long count) => count <= capacity ? Items : Grow(Math.Max(count, 2 * capacity));

    private T* Grow(long count)
    {
        T* larger = arena.AllocateZeroed<T>(count);
        NativeMemory.Copy(Items, larger, (nuint)(Math.Max(0, capacity) * sizeof(T)));
        capacity = count;
        Items = larger;
        return larger;
    }
}
