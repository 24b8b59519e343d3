namespace SpaceTimeDsl.Numerics;

/// <summary>Turns blocks of a slice's kernel into rows of its transition matrix, written into a batch. One per thread.</summary>
internal abstract unsafe class RowBuilder(SliceBatch batch)
{
    private readonly SlabWriter writer = batch.NewWriter();

    /// <summary>Writes the rows of one block's points, and enters each in <paramref name="rows"/> under its trajectory.</summary>
    public abstract void Build(SliceKernel kernel, KernelBlock block, SliceRow** rows);

    /// <summary>Room for a row of up to this many entries.</summary>
    [MethodImpl(Simd.Inline)]
    protected SliceRow* StartRow(int mostEntries) =>
        (SliceRow*)writer.Room(sizeof(SliceRow) + ((long)mostEntries * sizeof(Entry)));

    [MethodImpl(Simd.Inline)]
    protected void FinishRow(SliceRow* row, int length, double sum, double degree)
    {
        (row->Scale, row->Degree, row->Length) = (1 / sum, (float)degree, length);
        writer.Advance(SliceRow.EntriesOf(row) + length);
    }
}
