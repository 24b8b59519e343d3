namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Rows of PᵀP = K diag(k⁻²) K. Eight points that are adjacent in space share most of their neighbours, so their rows
/// are computed together, one in each vector lane.
/// </summary>
internal sealed unsafe class ForwardBackwardRows(SliceBatch batch, int points, NativeArena arena) : RowBuilder(batch)
{
    private readonly TileAccumulator tile = new(points, arena);
    private readonly NativeBuffer<int> columns = new(arena);
    private readonly NativeBuffer<Lanes> sums = new(arena);

    [MethodImpl(Simd.FullyOptimised)]
    public override void Build(SliceKernel kernel, KernelBlock block, SliceRow** rows)
    {
        for (int first = block.First, end = first + block.Count; first < end; first += Simd.Width)
        {
            int lanes = Math.Min(Simd.Width, end - first);
            GatherRows(kernel, first, lanes);
            JumpOn(kernel, Drain());
            Write(kernel.Slice.Trajectories, Drain(), first, lanes, rows);
        }
    }

    [MethodImpl(Simd.Inline)]
    private int Drain() =>
        tile.Drain(
            columns.Reserve((long)tile.GroupCount * TileAccumulator.Group),
            sums.Reserve((long)tile.GroupCount * TileAccumulator.Group)
        );

    /// <summary>The tile's rows of K.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void GatherRows(SliceKernel kernel, int first, int lanes)
    {
        for (int lane = 0; lane < lanes; lane++)
        {
            int length = kernel.Row(first + lane, out int* neighbours, out double* weights);
            tile.Add(
                Vector512.AndNot(Simd.FirstLanes(lane + 1), Simd.FirstLanes(lane)) & Lanes.One,
                neighbours,
                weights,
                length
            );
        }
    }

    /// <summary>From each point that the first jump reaches, the second jump.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void JumpOn(SliceKernel kernel, int middles)
    {
        for (int i = 0; i < middles; i++)
        {
            int middle = columns.Items[i],
                length = kernel.Row(middle, out int* neighbours, out double* weights);
            tile.Add(sums.Items[i] * kernel.Factors[middle], neighbours, weights, length);
        }
    }

    [MethodImpl(Simd.FullyOptimised)]
    private void Write(int* trajectories, int count, int first, int lanes, SliceRow** rows)
    {
        Lanes degrees = Lanes.Zero;
        int* targets = columns.Items;
        for (int i = 0; i < count; i++)
        {
            degrees += sums.Items[i];
            targets[i] = trajectories[targets[i]];
        }

        for (int lane = 0; lane < lanes; lane++)
        {
            SliceRow* row = rows[trajectories[first + lane]] = StartRow(count);
            Entry* entry = SliceRow.EntriesOf(row);
            long* values = (long*)sums.Items + lane;
            for (int* target = targets, end = target + count; target < end; target++, values += Simd.Width)
            {
                // Every entry is written and the zeros are overwritten, which is faster than a branch.
                long bits = *values;
                Simd.Prefetch(entry + Entry.Ahead);
                *(long*)&entry->Value = bits;
                entry->Column = *target;
                entry = (Entry*)((byte*)entry + ((-bits >> 63) & sizeof(Entry)));
            }

            FinishRow(row, (int)(entry - SliceRow.EntriesOf(row)), degrees[lane], degrees[lane]);
        }
    }
}
