namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Every operation of the eigensolver on whole vectors, under a weighted inner product. Sums over rows are taken in
/// fixed chunks and added in order, so they do not depend on the threads; and then added over the ranks.
/// </summary>
internal sealed unsafe class PanelAlgebra
{
    private const int Width = Panel.Width,
        TileRows = 32,
        Square = Width * Width,
        MostChunks = 256;

    private readonly int length;
    private readonly int paddedLength;
    private readonly int chunkRows;
    private readonly Team team;
    private readonly Workers workers;
    private readonly NativeArena arena;
    private readonly double* weights;
    private readonly int[] components;
    private readonly double[] componentWeights;
    private readonly NativeBuffer<double> partialSums;
    private readonly NativeBuffer<double> tiles;

    public PanelAlgebra(IMarkovOperator matrix, Workers workers, NativeArena arena)
    {
        (length, paddedLength, this.workers, this.arena) = (
            matrix.Size,
            Panel.PaddedLength(matrix.Size),
            workers,
            arena
        );
        chunkRows = Math.Max(32, Workers.Chunks(length, TileRows * MostChunks)) * TileRows;
        (team, partialSums, tiles) = (matrix.Share.Team, new(arena), new(arena));
        components = matrix.Components.Labels;
        componentWeights = new double[matrix.Components.Sizes.Length];
        weights = arena.AllocateZeroed<double>(paddedLength);
        ReadOnlySpan<double> given = matrix.Weights;
        for (int row = 0; row < length; row++)
        {
            if (components[row] >= 0)
                componentWeights[components[row]] += weights[row] = given[row];
        }

        team.Sum(componentWeights);
    }

    private delegate void ChunkSum(int start, int end, double* sums);

    private int ChunkCount => Workers.Chunks(paddedLength, chunkRows);

    public Panel NewPanel() => new(length, arena);

    /// <summary>Calls fill(first row, end row) on ranges of rows that do not depend on the threads.</summary>
    public void ForRows(Action<int, int> fill) => workers.ForRanges(length, chunkRows, fill);

    /// <summary>The inner products of every vector on the left with every vector on the right.</summary>
    public Dense InnerProducts(Panel[] left, Panel[] right)
    {
        double[] sums = Sum(left.Length * right.Length * Square, (start, end, partial) =>
            AddInnerProducts(left, right, start, end, partial)
        );
        var products = new Dense(left.Length * Width, right.Length * Width);
        for (int row = 0; row < products.Rows; row++)
        {
            for (int panel = 0; panel < right.Length; panel++)
                sums.AsSpan(((panel * products.Rows) + row) * Width, Width).CopyTo(products[row][(panel * Width)..]);
        }

        return products;
    }

    /// <summary>outputs = inputs · coefficients. Outputs may be among the inputs.</summary>
    public void Combine(Panel[] inputs, Dense coefficients, Panel[] outputs)
    {
        int tileLength = outputs.Length * TileRows * Width;
        double* packed = tiles.Reserve(
            ((long)Math.Min(workers.Count, ChunkCount) * tileLength) + (inputs.Length * outputs.Length * Square)
        );
        double* scratch = packed + (inputs.Length * outputs.Length * Square);
        for (int row = 0; row < coefficients.Rows; row++)
        {
            for (int panel = 0; panel < outputs.Length; panel++)
            {
                coefficients[row]
                    .Slice(panel * Width, Width)
                    .CopyTo(new Span<double>(packed + (((panel * coefficients.Rows) + row) * Width), Width));
            }
        }

        workers.For(ChunkCount, (worker, chunk) =>
            CombineRows(
                inputs,
                packed,
                outputs,
                chunk * chunkRows,
                Math.Min(paddedLength, (chunk + 1) * chunkRows),
                scratch + ((long)worker * tileLength)
            )
        );
    }

    /// <summary>Each vector's mean over each component, as component × vector.</summary>
    public double[] ComponentMeans(Panel panel)
    {
        double[] means = Sum(componentWeights.Length * Width, (start, end, partial) =>
            AddByComponent(panel, start, Math.Min(end, length), (Lanes*)partial)
        );
        for (int i = 0; i < means.Length; i++)
            means[i] /= componentWeights[i / Width];
        return means;
    }

    /// <summary>Projects out the null space, and zeroes isolated rows. Returns the vectors' squared norms afterwards.</summary>
    public double[] Deflate(Panel panel)
    {
        double[] means = ComponentMeans(panel);
        return Sum(Width, (start, end, partial) =>
            SubtractByComponent(panel, means, start, Math.Min(end, length), (Lanes*)partial)
        );
    }

    private static double* AlignUp(double* address) => (double*)(((nint)address + 63) & -64);

    [MethodImpl(Simd.FullyOptimised)]
    private static void CombineRows(
        Panel[] inputs,
        double* packed,
        Panel[] outputs,
        int start,
        int end,
        double* scratch
    )
    {
        for (int first = start; first < end; first += TileRows)
        {
            int rows = Math.Min(TileRows, end - first);
            new Span<double>(scratch, outputs.Length * TileRows * Width).Clear();
            for (int output = 0; output < outputs.Length; output++)
            {
                for (int input = 0; input < inputs.Length; input++)
                {
                    PanelKernel.Accumulate(
                        inputs[input].Row(first),
                        Width,
                        1,
                        packed + (((output * inputs.Length) + input) * Square),
                        Width,
                        scratch + (output * TileRows * Width),
                        rows
                    );
                }
            }

            for (int output = 0; output < outputs.Length; output++)
            {
                new Span<double>(scratch + (output * TileRows * Width), rows * Width).CopyTo(
                    new Span<double>(outputs[output].Row(first), rows * Width)
                );
            }
        }
    }

    private double[] Sum(int count, ChunkSum add)
    {
        double* partial = partialSums.Reserve((long)ChunkCount * count);
        workers.ForRanges(paddedLength, chunkRows, (start, end) =>
        {
            double* sums = partial + ((long)(start / chunkRows) * count);
            new Span<double>(sums, count).Clear();
            add(start, end, sums);
        });
        double[] total = new double[count];
        for (int chunk = 0; chunk < ChunkCount; chunk++)
            Dense.AddScaled(total, 1, new ReadOnlySpan<double>(partial + ((long)chunk * count), count));
        team.Sum(total);
        return total;
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void AddInnerProducts(Panel[] left, Panel[] right, int start, int end, double* sums)
    {
        double* space = stackalloc double[(TileRows * Width) + Simd.Width];
        var weighted = (Lanes*)AlignUp(space);
        for (int first = start; first < end; first += TileRows)
        {
            int rows = Math.Min(TileRows, end - first);
            for (int r = 0; r < right.Length; r++)
            {
                var source = (Lanes*)right[r].Row(first);
                for (int half = 0; half < 2 * rows; half++)
                    weighted[half] = source[half] * weights[first + (half >> 1)];
                for (int l = 0; l < left.Length; l++)
                {
                    PanelKernel.Accumulate(
                        left[l].Row(first),
                        1,
                        Width,
                        (double*)weighted,
                        rows,
                        sums + (((r * left.Length) + l) * Square),
                        Width
                    );
                }
            }
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void AddByComponent(Panel panel, int start, int end, Lanes* sums)
    {
        for (int row = start; row < end; row++)
        {
            var values = (Lanes*)panel.Row(row);
            Lanes* sum = sums + (2 * Math.Max(0, components[row]));
            sum[0] += values[0] * weights[row];
            sum[1] += values[1] * weights[row];
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void SubtractByComponent(Panel panel, double[] means, int start, int end, Lanes* squares)
    {
        Lanes lowSquares = Lanes.Zero,
            highSquares = Lanes.Zero;
        for (int row = start; row < end; row++)
        {
            var values = (Lanes*)panel.Row(row);
            Lanes low = Lanes.Zero,
                high = Lanes.Zero;
            if (components[row] >= 0)
            {
                low = values[0] - Vector512.LoadUnsafe(ref means[components[row] * Width]);
                high = values[1] - Vector512.LoadUnsafe(ref means[(components[row] * Width) + Simd.Width]);
            }

            values[0] = low;
            values[1] = high;
            lowSquares += low * low * weights[row];
            highSquares += high * high * weights[row];
        }

        squares[0] = lowSquares;
        squares[1] = highSquares;
    }
}
