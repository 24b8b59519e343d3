using System.Runtime.CompilerServices;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Walks the rows of delimited text in batches, so that a second thread can split the next batch while one is
/// interpreted.
/// </summary>
internal sealed class RowsAhead(RowReader source, string path, Execution execution) : ITableRows, IDisposable
{
    private RowBatch current = new();
    private RowBatch spare = new();
    private Task? filling;
    private int row;
    private int firstField;

    public int Count { get; private set; }

    public int Line => current.Rows[row].Line;

    public string Place => Invariant($"{path}, line {Line}");

    public ReadOnlySpan<char> this[int field] => field < Count ? current.Field(firstField + field) : default;

    public bool TryNumber(int field, NumberParser parser, out double value) => parser.TryParse(this[field], out value);

    [MethodImpl(Simd.Inline)]
    public bool MoveNext()
    {
        row++;
        if (row >= current.RowCount && !NextBatch())
            return false;
        firstField += Count;
        Count = current.Rows[row].FieldCount;
        return true;
    }

    /// <summary>Whether any field from this one on holds something.</summary>
    public bool HasBeyond(int field)
    {
        while (field < Count && this[field].IsEmpty)
            field++;
        return field < Count;
    }

    public void Dispose()
    {
        filling?.Wait(CancellationToken.None);
        source.Dispose();
    }

    /// <summary>An error in splitting comes after the rows before it, as it would on one thread.</summary>
    private bool NextBatch()
    {
        execution.Cancellation.ThrowIfCancellationRequested();
        current.Failure?.Throw();
        if (current.IsLast)
            return false;

        if (filling is null)
            spare.Fill(source);
        else
            filling.Wait(CancellationToken.None);
        (current, spare) = (spare, current);
        row = 0;
        firstField = 0;
        Count = 0;

        bool readsAhead = execution.Threads > 1 && !current.IsLast;
        filling = readsAhead ? Task.Run(() => spare.Fill(source)) : null;

        // An empty batch is the last, and may still have an error to throw.
        return current.RowCount > 0 || NextBatch();
    }
}
