namespace SpaceTimeDsl.Numerics;

/// <summary>Rows of K(i,j)/(kᵢ^α kⱼ^α). The factor in kᵢ cancels when the row is normalised.</summary>
internal sealed unsafe class SimplifiedRows(SliceBatch batch) : RowBuilder(batch)
{
    [MethodImpl(Simd.FullyOptimised)]
    public override void Build(SliceKernel kernel, KernelBlock block, SliceRow** rows)
    {
        int* trajectories = kernel.Slice.Trajectories,
            neighbour = block.Neighbours;
        double* factors = kernel.Factors,
            weight = block.Weights;
        for (int i = 0, last = kernel.Slice.Count - 1; i < block.Count; i++)
        {
            int length = (int)(block.Offsets[i + 1] - block.Offsets[i]),
                point = block.First + i;
            Simd.Prefetch(rows + trajectories[Math.Min(point + 16, last)]);
            SliceRow* row = rows[trajectories[point]] = StartRow(length);
            double sum = 0;
            for (Entry* entry = SliceRow.EntriesOf(row), end = entry + length; entry < end; entry++)
            {
                Simd.Prefetch(entry + Entry.Ahead);
                nuint other = (uint)*neighbour++;
                entry->Column = trajectories[other];
                sum += entry->Value = *weight++ * factors[other];
            }

            FinishRow(row, length, sum, sum * factors[point]);
        }
    }
}
