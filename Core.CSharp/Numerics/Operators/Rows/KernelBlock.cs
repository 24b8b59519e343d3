using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>The rows of K for some consecutive points.</summary>
internal sealed unsafe class KernelBlock(int first, long* offsets)
{
    public const int Points = 256;

    /// <summary>Room is made for a multiple of this many pairs, so that both arrays start on a cache line.</summary>
    private const int PairGrain = 16;

    public int First => first;

    public int Count { get; set; }

    /// <summary>Where each row starts, and where the last one ends.</summary>
    public long* Offsets => offsets;

    public long PairCount => offsets[Count];

    public double* Weights { get; private set; }

    public int* Neighbours { get; private set; }

    /// <summary>How many of the workers can be given a block of a slice with this many points.</summary>
    public static int BusyWorkers(int points, Workers workers) =>
        Math.Min(workers.Count, Workers.Chunks(points, Points));

    /// <summary>Once the offsets are final, copies the neighbours in and makes room for their weights.</summary>
    public void StoreNeighbours(int* neighbours, SlabWriter writer)
    {
        long room = (PairCount + PairGrain - 1) & -PairGrain;
        Weights = (double*)writer.Room(room * (sizeof(double) + sizeof(int)));
        Neighbours = (int*)(Weights + room);
        writer.Advance(Neighbours + room);
        NativeMemory.Copy(neighbours, Neighbours, (nuint)PairCount * sizeof(int));
    }

    public void StoreWeights(double* weights) => NativeMemory.Copy(weights, Weights, (nuint)PairCount * sizeof(double));

    /// <summary>kᵢ = Σⱼ K(i,j), for each row.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public void SumRows(double* sums)
    {
        const int Step = 2 * Simd.Width;
        double* weights = Weights;
        long* starts = offsets;
        int rows = Count;
        for (int row = 0; row < rows; row++)
        {
            double* next = weights + starts[row];
            int left = (int)(starts[row + 1] - starts[row]);
            Lanes sum = Lanes.Zero;
            while (left > Step)
            {
                sum += Vector512.Load(next) + Vector512.Load(next + Simd.Width);
                left -= Step;
                next += Step;
            }

            Lanes low = Vector512.Load(next) & Simd.FirstLanes(left);
            Lanes high = Vector512.Load(next + Simd.Width) & Simd.FirstLanes(left - Simd.Width);
            sum += low + high;
            sums[row] = Vector512.Sum(sum);
        }
    }
}
