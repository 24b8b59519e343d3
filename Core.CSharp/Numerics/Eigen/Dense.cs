using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>A small dense matrix, stored by rows, for the eigensolver's projected problems.</summary>
internal sealed class Dense(int rows, int columns)
{
    private readonly double[] values = new double[rows * columns];

    public int Rows => rows;

    public int Columns => columns;

    public Span<double> this[int row]
    {
        [MethodImpl(Simd.Inline)]
        get => values.AsSpan(row * columns, columns);
    }

    public ref double this[int row, int column]
    {
        [MethodImpl(Simd.Inline)]
        get => ref values[(row * columns) + column];
    }

    public static Dense operator *(Dense left, Dense right)
    {
        var product = new Dense(left.Rows, right.Columns);
        for (int row = 0; row < left.Rows; row++)
        {
            for (int term = 0; term < left.Columns; term++)
                AddScaled(product[row], left[row, term], right[term]);
        }

        return product;
    }

    public static Dense Identity(int size)
    {
        var identity = new Dense(size, size);
        for (int i = 0; i < size; i++)
            identity[i, i] = 1;
        return identity;
    }

    /// <summary>target += scale · source.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        int i = 0;
        for (source = source[..target.Length]; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
            (Vector.LoadUnsafe(in target[i]) + (scale * Vector.LoadUnsafe(in source[i]))).StoreUnsafe(ref target[i]);
        for (; i < target.Length; i++)
            target[i] += scale * source[i];
    }

    [MethodImpl(Simd.FullyOptimised)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Vector<double> sums = Vector<double>.Zero;
        int i = 0;
        for (right = right[..left.Length]; i <= left.Length - Vector<double>.Count; i += Vector<double>.Count)
            sums += Vector.LoadUnsafe(in left[i]) * Vector.LoadUnsafe(in right[i]);
        double sum = Vector.Sum(sums);
        for (; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    public static void Scale(Span<double> target, double scale)
    {
        foreach (ref double value in target)
            value *= scale;
    }

    public Dense Transposed()
    {
        var transposed = new Dense(columns, rows);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                transposed[column, row] = this[row, column];
        }

        return transposed;
    }

    /// <summary>A copy that is cut, or padded with zeros, to another size.</summary>
    public Dense Resized(int newRows, int newColumns)
    {
        var resized = new Dense(newRows, newColumns);
        resized.Paste(0, 0, this);
        return resized;
    }

    /// <summary>Overwrites a block, with as much of the source as fits.</summary>
    public void Paste(int firstRow, int firstColumn, Dense source)
    {
        for (int row = 0; row < Math.Min(source.Rows, rows - firstRow); row++)
            source[row][..Math.Min(source.Columns, columns - firstColumn)].CopyTo(this[firstRow + row][firstColumn..]);
    }
}
