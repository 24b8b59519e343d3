namespace SpaceTimeDsl.Numerics;

/// <summary>Every operation of the eigensolver on whole vectors, under the inner product ⟨x, y⟩ = Σ wᵢxᵢyᵢ.</summary>
internal sealed unsafe class PanelAlgebra
{
    private const int Width = Panel.Width;
    private const int TileRows = RowChunks.TileRows;
    private const int TileLength = TileRows * Width;

    /// <summary>The coefficients, or the inner products, between two panels.</summary>
    private const int Square = Width * Width;

    private const int VectorBytes = Simd.Width * sizeof(double);

    private readonly NativeArena arena;
    private readonly RowChunks chunks;

    /// <summary>Zero on isolated rows and on the padding.</summary>
    private readonly double* weights;
    private readonly int[] labels;

    /// <summary>The total weight of each closed component.</summary>
    private readonly double[] componentWeights;
    private readonly NativeBuffer<double> combining;

    public PanelAlgebra(IMarkovOperator matrix, Workers workers, NativeArena arena)
    {
        this.arena = arena;
        Length = matrix.Space.HeldCount;
        NullSpace = matrix.NullSpace;
        labels = NullSpace.Labels;
        chunks = new RowChunks(matrix.Space, workers, arena);
        combining = new(arena);
        weights = arena.AllocateZeroed<double>(Panel.PaddedLength(Length));
        componentWeights = new double[NullSpace.Dimension];
        ReadOnlySpan<double> given = matrix.Weights;
        for (int row = 0; row < Length; row++)
        {
            if (labels[row] != NullSpace.Isolated)
                weights[row] = given[row];
            if (labels[row] >= 0)
                componentWeights[labels[row]] += given[row];
        }

        matrix.Space.Sum(componentWeights);
    }

    /// <summary>The rows of a panel.</summary>
    public int Length { get; }

    public NullSpace NullSpace { get; }

    public Panel NewPanel() => new(Length, arena);

    /// <summary>Calls body(first row, end row) on ranges of rows that do not depend on the threads.</summary>
    public void ForRows(Action<int, int> body) => chunks.ForRows(body);

    /// <summary>LᵀWR: the inner products of every vector on the left with every vector on the right.</summary>
    public Dense InnerProducts(Panel[] left, Panel[] right)
    {
        double[] sums = chunks.Sum(left.Length * right.Length * Square, (start, end, partial) =>
            AddInnerProducts(left, right, start, end, partial)
        );

        // The sums are ordered by right panel, left vector and right vector.
        var products = new Dense(left.Length * Width, right.Length * Width);
        for (int row = 0; row < products.Rows; row++)
        {
            for (int panel = 0; panel < right.Length; panel++)
            {
                int first = ((panel * products.Rows) + row) * Width;
                sums.AsSpan(first, Width).CopyTo(products[row][(panel * Width)..]);
            }
        }

        return products;
    }

    /// <summary>outputs = inputs · coefficients. Outputs may be among the inputs.</summary>
    public void Combine(Panel[] inputs, Dense coefficients, Panel[] outputs)
    {
        // The buffer holds the coefficients, and then for each worker a tile of every output.
        int coefficientCount = inputs.Length * outputs.Length * Square;
        long tilesPerWorker = outputs.Length * TileLength;
        double* packed = combining.Reserve(coefficientCount + (chunks.WorkerCount * tilesPerWorker));
        double* tiles = packed + coefficientCount;

        // The coefficients are ordered by output panel, input vector and output vector.
        for (int row = 0; row < coefficients.Rows; row++)
        {
            for (int panel = 0; panel < outputs.Length; panel++)
            {
                int first = ((panel * coefficients.Rows) + row) * Width;
                coefficients[row].Slice(panel * Width, Width).CopyTo(new Span<double>(packed + first, Width));
            }
        }

        chunks.ForPaddedRows(
            (worker, start, end) => CombineRows(inputs, packed, outputs, start, end, tiles + (worker * tilesPerWorker))
        );
    }

    /// <summary>Each vector's weighted mean over each closed component, as component × vector.</summary>
    public Dense ComponentMeans(Panel[] panels)
    {
        var all = new Dense(NullSpace.Dimension, panels.Length * Width);
        for (int panel = 0; panel < panels.Length; panel++)
        {
            double[] means = ComponentMeans(panels[panel]);
            for (int component = 0; component < all.Rows; component++)
                means.AsSpan(component * Width, Width).CopyTo(all[component][(panel * Width)..]);
        }

        return all;
    }

    /// <summary>
    /// Projects out the null space: x −= Σ 1c ⟨1c, x⟩/⟨1c, 1c⟩, over the indicators 1c of the closed components. Also
    /// zeroes isolated rows. Returns the vectors' squared norms afterwards.
    /// </summary>
    public double[] Deflate(Panel panel)
    {
        double[] means = ComponentMeans(panel);
        return chunks.Sum(Width, (start, end, partial) =>
            SubtractByComponent(panel, means, start, Math.Min(end, Length), (Lanes*)partial)
        );
    }

    private static Lanes* AlignUp(double* address) => (Lanes*)(((nint)address + VectorBytes - 1) & -VectorBytes);

    /// <summary>Each tile of the outputs is finished aside before it is written, so they may be inputs too.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static void CombineRows(Panel[] inputs, double* packed, Panel[] outputs, int start, int end, double* tiles)
    {
        for (int first = start; first < end; first += TileRows)
        {
            int rows = Math.Min(TileRows, end - first);
            new Span<double>(tiles, outputs.Length * TileLength).Clear();
            for (int output = 0; output < outputs.Length; output++)
            {
                for (int input = 0; input < inputs.Length; input++)
                {
                    PanelKernel.Accumulate(
                        a: inputs[input].Row(first),
                        rowStride: Width,
                        termStride: 1,
                        b: packed + (((output * inputs.Length) + input) * Square),
                        terms: Width,
                        c: tiles + (output * TileLength),
                        rows
                    );
                }
            }

            for (int output = 0; output < outputs.Length; output++)
            {
                var tile = new Span<double>(tiles + (output * TileLength), rows * Width);
                tile.CopyTo(new Span<double>(outputs[output].Row(first), rows * Width));
            }
        }
    }

    private double[] ComponentMeans(Panel panel)
    {
        double[] means = chunks.Sum(componentWeights.Length * Width, (start, end, partial) =>
            AddByComponent(panel, start, Math.Min(end, Length), (Lanes*)partial)
        );
        for (int i = 0; i < means.Length; i++)
            means[i] /= componentWeights[i / Width];
        return means;
    }

    /// <summary>sums += Lᵀ(WR), a tile at a time.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void AddInnerProducts(Panel[] left, Panel[] right, int start, int end, double* sums)
    {
        double* room = stackalloc double[TileLength + Simd.Width];
        Lanes* weighted = AlignUp(room);
        for (int first = start; first < end; first += TileRows)
        {
            int rows = Math.Min(TileRows, end - first);
            for (int r = 0; r < right.Length; r++)
            {
                var source = (Lanes*)right[r].Row(first);
                for (int halfRow = 0; halfRow < Panel.LanesPerRow * rows; halfRow++)
                    weighted[halfRow] = source[halfRow] * weights[first + (halfRow >> 1)];
                for (int l = 0; l < left.Length; l++)
                {
                    PanelKernel.Accumulate(
                        a: left[l].Row(first),
                        rowStride: 1,
                        termStride: Width,
                        b: (double*)weighted,
                        terms: rows,
                        c: sums + (((r * left.Length) + l) * Square),
                        rows: Width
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
            int label = labels[row];
            if (label < 0)
                continue;
            var values = (Lanes*)panel.Row(row);
            Lanes* sum = sums + (Panel.LanesPerRow * label);
            sum[0] += values[0] * weights[row];
            sum[1] += values[1] * weights[row];
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void SubtractByComponent(Panel panel, double[] means, int start, int end, Lanes* squares)
    {
        Lanes lowSquares = Lanes.Zero;
        Lanes highSquares = Lanes.Zero;
        for (int row = start; row < end; row++)
        {
            var values = (Lanes*)panel.Row(row);
            Lanes low = values[0];
            Lanes high = values[1];
            int label = labels[row];
            if (label >= 0)
            {
                low -= Vector512.LoadUnsafe(ref means[label * Width]);
                high -= Vector512.LoadUnsafe(ref means[(label * Width) + Simd.Width]);
            }
            else if (label == NullSpace.Isolated)
            {
                low = Lanes.Zero;
                high = Lanes.Zero;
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
