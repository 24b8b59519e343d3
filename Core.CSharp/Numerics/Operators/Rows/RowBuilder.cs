namespace SpaceTimeDsl.Numerics;

/// <summary>Turns blocks of a slice's kernel into rows of its transition matrix. One per thread.</summary>
internal abstract unsafe class RowBuilder(SlabWriter writer)
{
    /// <summary>Writes the rows of a block's points, and lists them by trajectory in <paramref name="rows"/>.</summary>
    public abstract void Build(SliceKernel kernel, KernelBlock block, SliceRow** rows);

    /// <summary>Room for a row of up to this many entries.</summary>
    [MethodImpl(Simd.Inline)]
    protected SliceRow* StartRow(int mostEntries) => (SliceRow*)writer.Room(SliceRow.BytesFor(mostEntries));

    /// <summary>Keeps the entries that were written. They are divided by their sum only when they are merged.</summary>
    [MethodImpl(Simd.Inline)]
    protected void FinishRow(SliceRow* row, int length, double sum, double degree)
    {
        row->Scale = 1 / sum;
        row->Degree = (float)degree;
        row->Length = length;
        writer.Advance(SliceRow.EntriesOf(row) + length);
    }
}
