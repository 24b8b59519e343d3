namespace SpaceTimeDsl.Numerics;

/// <summary>The rows of K for some consecutive points.</summary>
internal sealed unsafe class KernelBlock(int first, long* offsets)
{
    public const int Points = 256;

    public int First => first;

    public int Count { get; set; }

    /// <summary>Where each row starts, and where the last one ends.</summary>
    public long* Offsets => offsets;

    public double* Weights { get; set; }

    public int* Neighbours { get; set; }
}

/// <summary>The kernel matrix K of one time slice and its row sums, in the slice's spatial order. Reused from slice to slice.</summary>
internal sealed unsafe class SliceKernel
{
    private readonly ISliceSource source;
    private readonly double eps;
    private readonly DiffusionOptions options;
    private readonly Workers workers;
    private readonly KernelBlock[] blocks;
    private readonly SlabPool pool;
    private readonly (NeighbourSearch Search, SlabWriter Writer)[] tools;
    private List<Slab> lease = [];

    public SliceKernel(ISliceSource source, double eps, DiffusionOptions options, Workers workers, NativeArena arena)
    {
        (this.source, this.eps, this.options, this.workers) = (source, eps, options, workers);
        Slice = new SortedSlice(source, Math.Sqrt(options.SquaredSearchRadius(eps)), arena);
        Factors = arena.AllocateZeroed<double>(Slice.Stride);
        blocks = new KernelBlock[Workers.Chunks(source.Count, KernelBlock.Points)];
        for (int block = 0; block < blocks.Length; block++)
            blocks[block] = new KernelBlock(block * KernelBlock.Points, arena.Allocate<long>(KernelBlock.Points + 1));
        pool = new SlabPool(1000L * source.Count, workers.Count, arena);
        tools = new (NeighbourSearch, SlabWriter)[Math.Min(workers.Count, blocks.Length)];
        for (int worker = 0; worker < tools.Length; worker++)
            tools[worker] = (new NeighbourSearch(Slice, options.SquaredSearchRadius(eps), arena), new SlabWriter(pool));
    }

    public SortedSlice Slice { get; }

    /// <summary>Per point, the power of its row sum k that the operator needs: k⁻² for forward-backward, k^−α for simplified.</summary>
    public double* Factors { get; }

    public int BlockCount => Workers.Chunks(Slice.Count, KernelBlock.Points);

    public KernelBlock this[int block] => blocks[block];

    public void Load(int time)
    {
        foreach ((_, SlabWriter writer) in tools)
        {
            writer.HandOver(ref lease);
            pool.Release(lease);
        }

        Slice.Load(time);
        workers.For(BlockCount, (worker, block) =>
            Fill(blocks[block], time, tools[worker].Search, tools[worker].Writer)
        );
    }

    /// <summary>One point's neighbours and their weights; returns how many.</summary>
    [MethodImpl(Simd.Inline)]
    public int Row(int point, out int* neighbours, out double* weights)
    {
        KernelBlock block = blocks[(uint)point / KernelBlock.Points];
        long* offsets = block.Offsets + ((uint)point % KernelBlock.Points);
        neighbours = block.Neighbours + offsets[0];
        weights = block.Weights + offsets[0];
        return (int)(offsets[1] - offsets[0]);
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void Gaussian(double* squaredDistances, long count, double inverseEps, double* weights)
    {
        for (long i = 0; i < count; i += Simd.Width)
            Elementary.ExpOfNegative(Vector512.Load(squaredDistances + i) * inverseEps).Store(weights + i);
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void SumRows(KernelBlock block, double* sums)
    {
        double* values = block.Weights;
        long* offsets = block.Offsets;
        for (int row = 0, rows = block.Count; row < rows; row++)
        {
            double* next = values + offsets[row];
            int left = (int)(offsets[row + 1] - offsets[row]);
            Lanes sum = Lanes.Zero;
            for (; left > 2 * Simd.Width; left -= 2 * Simd.Width, next += 2 * Simd.Width)
                sum += Vector512.Load(next) + Vector512.Load(next + Simd.Width);
            sum +=
                (Vector512.Load(next) & Simd.FirstLanes(left))
                + (Vector512.Load(next + Simd.Width) & Simd.FirstLanes(left - Simd.Width));
            sums[row] = Vector512.Sum(sum);
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private static void RaiseToMinus(double exponent, double* values, int count)
    {
        if (exponent is not (2 or 0.5))
        {
            for (int i = 0; i < count; i++)
                values[i] = Math.Pow(values[i], -exponent);
            return;
        }

        for (int i = 0; i < count; i += Simd.Width)
        {
            Lanes value = Vector512.Load(values + i);
            (Lanes.One / (exponent == 2 ? value * value : Vector512.Sqrt(value))).Store(values + i);
        }
    }

    /// <summary>For another kernel or distance: replaces squared distances by weights, and closes up over the pairs that have none.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void Reweigh(KernelBlock block, ReadOnlySpan<double> positions, double* values, int* neighbours)
    {
        double squaredRadius = options.SquaredRadius(eps);
        long kept = 0,
            pair = 0;
        for (int row = 0; row < block.Count; block.Offsets[++row] = kept)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            for (long end = block.Offsets[row + 1]; pair < end; pair++)
            {
                double squared = options.Distance?.Squared(
                    positions,
                    source.Dimensions,
                    Slice.Trajectories[block.First + row],
                    Slice.Trajectories[neighbours[pair]]
                ) ?? values[pair];
                double weight = squared <= squaredRadius ? options.Kernel.Weight(squared / eps) : 0;
                if (weight > 0)
                    (values[kept], neighbours[kept++]) = (weight, neighbours[pair]);
            }
        }
    }

    private void Fill(KernelBlock block, int time, NeighbourSearch search, SlabWriter writer)
    {
        block.Count = Math.Min(KernelBlock.Points, Slice.Count - block.First);
        search.Run(block.First, block.Count, block.Offsets);
        bool isUsual = options.Kernel == Kernel.Gaussian && options.Distance is null;
        if (!isUsual)
            Reweigh(block, source.Slice(time), search.SquaredDistances, search.Neighbours);
        long pairs = block.Offsets[block.Count],
            room = (pairs + 15) & -16;
        block.Weights = (double*)writer.Room(room * (sizeof(double) + sizeof(int)));
        block.Neighbours = (int*)(block.Weights + room);
        writer.Advance(block.Neighbours + room);
        Buffer.MemoryCopy(search.Neighbours, block.Neighbours, room * sizeof(int), pairs * sizeof(int));
        if (isUsual)
            Gaussian(search.SquaredDistances, pairs, 1 / eps, block.Weights);
        else
            Buffer.MemoryCopy(search.SquaredDistances, block.Weights, room * sizeof(double), pairs * sizeof(double));
        SumRows(block, Factors + block.First);
        RaiseToMinus(
            options.Operator == DiffusionOperator.ForwardBackward ? 2 : options.Alpha,
            Factors + block.First,
            block.Count
        );
    }
}
