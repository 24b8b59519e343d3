using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// K with a bandwidth for each pair, which follows the density of the data:
/// <code>
/// K(i,j) = h(‖xⁱ − xʲ‖²/εᵢⱼ) where ‖xⁱ − xʲ‖² ≤ r·εᵢⱼ, and 0 elsewhere        εᵢⱼ = ε·ρᵢρⱼ
/// </code>
/// ρ is the <see cref="LocalScale"/>. It is 1 where the density is typical, and there this is the paper's K.
/// </summary>
internal sealed unsafe class LocalBandwidthKernel(double eps, DiffusionOptions options, LocalScale scale)
    : IKernelSource
{
    /// <summary>The sample measures by the same scale.</summary>
    public NeighbourCounts NeighboursWithin(double radii, PairSample sample) =>
        sample.NeighboursWithin(radii * radii * options.SquaredRadius(eps));

    public IKernelBuilder NewBuilder(ISliceSource source, Workers workers, NativeArena arena) =>
        new RowsOfK(source, eps, options, scale, workers, arena);

    /// <summary>Points in the order of their sites, so that those at one site are consecutive.</summary>
    private sealed class OrderBySite(int trajectories, NativeArena arena) : PointOrder(trajectories, arena)
    {
        private readonly int trajectoryCount = trajectories;

        /// <summary>The first point of each site, and lastly the number of points.</summary>
        public int[] Starts { get; private set; } = [];

        /// <summary>A counting sort. The missing trajectories go after the last site.</summary>
        public void Load(SliceSites sites)
        {
            int SlotOf(int trajectory)
            {
                int site = sites.SiteOf(trajectory);
                return site >= 0 ? site : sites.Count;
            }

            // Running totals give each slot's end, and filling it backwards leaves its start.
            Starts = new int[sites.Count + 1];
            for (int trajectory = 0; trajectory < trajectoryCount; trajectory++)
                Starts[SlotOf(trajectory)]++;
            for (int slot = 1; slot < Starts.Length; slot++)
                Starts[slot] += Starts[slot - 1];
            for (int trajectory = trajectoryCount - 1; trajectory >= 0; trajectory--)
            {
                int point = --Starts[SlotOf(trajectory)];
                Trajectories[point] = trajectory;
            }

            Count = Starts[^1];
        }
    }

    private sealed class RowsOfK(
        ISliceSource source,
        double eps,
        DiffusionOptions options,
        LocalScale scale,
        Workers workers,
        NativeArena arena
    ) : IKernelBuilder
    {
        private readonly OrderBySite order = new(source.Count, arena);
        private readonly Scratch?[] scratches = new Scratch?[KernelBlock.BusyWorkers(source.Count, workers)];
        private SliceSites sites = null!;
        private ScaledSearch search = null!;

        public PointOrder Points => order;

        public void Load(TimeSlice slice)
        {
            sites = SliceSites.Of(source, slice);
            order.Load(sites);
            search = new ScaledSearch(sites.Tree, scale.AtSites(sites, workers), options.SquaredRadius(eps));
        }

        public void Fill(KernelBlock block, TimeSlice slice, int worker, SlabWriter writer)
        {
            Scratch scratch = scratches[worker] ?? new Scratch([], new(arena), new(arena));
            scratches[worker] = scratch;
            block.Offsets[0] = 0;
            for (int row = 0; row < block.Count; row++)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                search.Around(sites.SiteOf(order.Trajectories[block.First + row]), scratch.Found);
                block.Offsets[row + 1] = AppendRow(scratch, block.Offsets[row]);
            }

            block.StoreNeighbours(scratch.Neighbours.Items, writer);
            block.StoreWeights(scratch.Weights.Items);
        }

        /// <summary>Adds a pair for every point at the sites found. Returns the new number of pairs.</summary>
        [MethodImpl(Simd.FullyOptimised)]
        private long AppendRow(Scratch scratch, long pairs)
        {
            foreach (ScaledNeighbour site in CollectionsMarshal.AsSpan(scratch.Found))
            {
                double weight = options.Kernel.Weight(site.SquaredDistance / eps);
                if (weight == 0)
                    continue;
                int first = order.Starts[site.Point];
                int end = order.Starts[site.Point + 1];
                int* neighbours = scratch.Neighbours.Reserve(pairs + end - first);
                double* weights = scratch.Weights.Reserve(pairs + end - first);
                for (int point = first; point < end; point++)
                {
                    neighbours[pairs] = point;
                    weights[pairs] = weight;
                    pairs++;
                }
            }

            return pairs;
        }
    }

    /// <summary>One worker's room for the sites around a point, and for the pairs of a block.</summary>
    private sealed record Scratch(
        List<ScaledNeighbour> Found,
        NativeBuffer<int> Neighbours,
        NativeBuffer<double> Weights
    );
}
