using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The head of one trajectory's row in one slice. Its entries follow it in memory, with trajectories as columns.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal unsafe struct SliceRow
{
    /// <summary>The entries times this are the transition probabilities.</summary>
    public double Scale;

    /// <summary>The row sum of the symmetric matrix from which the slice's transition matrix is made.</summary>
    public float Degree;

    public int Length;

    [MethodImpl(Simd.Inline)]
    public static Entry* EntriesOf(SliceRow* row) => (Entry*)(row + 1);

    /// <summary>The size of a head with this many entries.</summary>
    [MethodImpl(Simd.Inline)]
    public static long BytesFor(int length) => sizeof(SliceRow) + ((long)length * sizeof(Entry));
}
