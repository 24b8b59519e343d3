using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace SpaceTimeDsl.Formats;

/// <summary>A run of rows that are split into fields, which one thread fills and another reads.</summary>
internal sealed class RowBatch
{
    /// <summary>In characters and fields together, so that rows of empty fields fill a batch too.</summary>
    private const int Capacity = 1 << 17;

    private char[] characters = [];
    private (int Start, int Length)[] fields = [];
    private (int Line, int FieldCount)[] rows = [];

    /// <summary>Valid up to <see cref="RowCount"/>.</summary>
    public (int Line, int FieldCount)[] Rows => rows;

    public int RowCount { get; private set; }

    public bool IsLast { get; private set; }

    /// <summary>The error that ended the batch, if one did.</summary>
    public ExceptionDispatchInfo? Failure { get; private set; }

    /// <summary>A field by its number among those of all rows.</summary>
    [MethodImpl(Simd.Inline)]
    public ReadOnlySpan<char> Field(int index) => characters.AsSpan(fields[index].Start, fields[index].Length);

    [MethodImpl(Simd.FullyOptimised)]
    public void Fill(RowReader source)
    {
        int characterCount = 0;
        int fieldCount = 0;
        int rowCount = 0;
        try
        {
            while (characterCount + fieldCount < Capacity && source.MoveNext())
            {
                ReadOnlySpan<char> text = source.Characters;
                Reserve(ref characters, characterCount + text.Length);
                Reserve(ref fields, fieldCount + source.Count);
                Reserve(ref rows, rowCount + 1);

                text.CopyTo(characters.AsSpan(characterCount));
                foreach ((int start, int length) in source.Fields)
                    fields[fieldCount++] = (characterCount + start, length);
                rows[rowCount++] = (source.Line, source.Count);
                characterCount += text.Length;
            }
        }
        catch (Exception error)
        {
            Failure = ExceptionDispatchInfo.Capture(error);
        }

        RowCount = rowCount;
        IsLast = Failure is not null || characterCount + fieldCount < Capacity;
    }

    [MethodImpl(Simd.Inline)]
    private static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            Array.Resize(ref array, 2 * length);
    }
}
