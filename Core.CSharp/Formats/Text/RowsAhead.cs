using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace SpaceTimeDsl.Formats;

/// <summary>Walks the rows of delimited text in batches, so that a second thread can split the next batch while one is interpreted.</summary>
internal sealed class RowsAhead(RowReader source, string path, Execution execution) : ITableRows, IDisposable
{
    private const int CharactersPerBatch = 1 << 17;

    private Batch current = new();
    private Batch spare = new();
    private Task? filling;
    private int row;
    private int firstField;

    public int Count { get; private set; }

    public int Line => current.Rows[row].Line;

    public string Place => Invariant($"{path}, line {Line}");

    public ReadOnlySpan<char> this[int field] =>
        field < Count
            ? current.Characters.AsSpan(
                current.Fields[firstField + field].Start,
                current.Fields[firstField + field].Length
            )
            : default;

    public bool TryNumber(int field, NumberParser parser, out double value) => parser.TryParse(this[field], out value);

    [MethodImpl(Simd.Inline)]
    public bool MoveNext()
    {
        if (++row >= current.RowCount && !NextBatch())
            return false;
        (firstField, Count) = (firstField + Count, current.Rows[row].Count);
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
        filling?.Wait(CancellationToken.None);
        (current, spare, row, firstField, Count) = (spare, current, 0, 0, 0);
        filling = execution.Threads > 1 && !current.IsLast ? Task.Run(() => spare.Fill(source)) : null;
        return current.RowCount > 0 || NextBatch();
    }

    private sealed class Batch
    {
        public char[] Characters = [];
        public (int Start, int Length)[] Fields = [];
        public (int Line, int Count)[] Rows = [];

        public int RowCount { get; private set; }

        public bool IsLast { get; private set; }

        public ExceptionDispatchInfo? Failure { get; private set; }

        [MethodImpl(Simd.FullyOptimised)]
        public void Fill(RowReader source)
        {
            int length = 0,
                fields = 0,
                rows = 0;
            try
            {
                while (length + fields < CharactersPerBatch && source.MoveNext())
                {
                    ReadOnlySpan<char> text = source.Characters;
                    Reserve(ref Characters, length + text.Length);
                    Reserve(ref Fields, fields + source.Count);
                    Reserve(ref Rows, rows + 1);
                    text.CopyTo(Characters.AsSpan(length));
                    foreach ((int start, int count) in source.Fields)
                        Fields[fields++] = (length + start, count);
                    Rows[rows++] = (source.Line, source.Count);
                    length += text.Length;
                }
            }
            catch (Exception error)
            {
                Failure = ExceptionDispatchInfo.Capture(error);
            }

            (RowCount, IsLast) = (rows, Failure is not null || length + fields < CharactersPerBatch);
        }

        [MethodImpl(Simd.Inline)]
        private static void Reserve<T>(ref T[] array, int length)
        {
            if (array.Length < length)
                Array.Resize(ref array, 2 * length);
        }
    }
}
