namespace SpaceTimeDsl.Formats;

/// <summary>An array of numbers in some file, read in pieces.</summary>
/// <param name="Path">Where it is, for messages.</param>
/// <param name="Shape">The length of each axis.</param>
/// <param name="FirstAxisFastest">Whether it is stored in Fortran's order rather than C's.</param>
/// <param name="Read">Reads consecutive numbers from an index in storage order. Called concurrently.</param>
internal sealed record NumericArray(string Path, long[] Shape, bool FirstAxisFastest, Action<long, Span<double>> Read)
{
    private const int NumbersPerRead = 1 << 16,
        LongestRecord = NumbersPerRead / 2;

    public string ShapeText => Shape.Length == 0 ? "a single number" : string.Join(" × ", Shape);

    /// <summary>The part in which one axis has only some consecutive indices.</summary>
    public NumericArray Part(int axis, long first, long length)
    {
        long inner = (FirstAxisFastest ? Shape[..axis] : Shape[(axis + 1)..]).Aggregate(1L, (product, each) =>
                product * each
            ),
            line = length * inner;
        return length == Shape[axis]
            ? this
            : new(Path, [.. Shape[..axis], length, .. Shape[(axis + 1)..]], FirstAxisFastest, (index, numbers) =>
            {
                for (int run; !numbers.IsEmpty; index += run, numbers = numbers[run..])
                {
                    run = (int)Math.Min(numbers.Length, line - (index % line));
                    Read((((index / line * Shape[axis]) + first) * inner) + (index % line), numbers[..run]);
                }
            });
    }

    /// <summary>
    /// Copies the array into time-major storage, a cache-sized piece at a time, so that it is never held twice.
    /// </summary>
    /// <param name="store">The destination.</param>
    /// <param name="axes">What each axis runs over.</param>
    /// <param name="coordinates">Where each of the array's coordinates goes in a position.</param>
    /// <param name="execution">Threads and cancellation.</param>
    public void CopyTo(PositionStore store, Axis[] axes, int[] coordinates, Execution execution)
    {
        // From the slowest axis in storage to the fastest: its length, and how an index on it moves the destination.
        var stored = new (int Length, Axis Role, int Stride)[axes.Length];
        for (
            int axis = axes.Length - 1, stride = store.Dimensions;
            axis >= 0;
            stride *= axes[axis] == Axis.Trajectory ? (int)Shape[axis] : 1, axis--
        )
        {
            stored[FirstAxisFastest ? axes.Length - 1 - axis : axis] = (
                (int)Shape[axis],
                axes[axis],
                axes[axis] == Axis.Trajectory ? stride : 0
            );
        }

        (int Time, int Offset) Place(long index, int firstAxis, int endAxis)
        {
            (int time, int offset) = (0, 0);
            for (int axis = endAxis - 1; axis >= firstAxis; index /= stored[axis--].Length)
            {
                int along = (int)(index % stored[axis].Length);
                time += stored[axis].Role == Axis.Time ? along : 0;
                offset += stored[axis].Role == Axis.Coordinate ? coordinates[along] : along * stored[axis].Stride;
            }

            return (time, offset);
        }

        // A read is a range of one axis; the axes inside it form a record whose destinations are worked out once.
        int split = stored.Length - 1,
            recordLength = 1,
            shift = axes.Contains(Axis.Coordinate) ? 0 : coordinates[0];
        while (split > 0 && (long)recordLength * stored[split].Length <= LongestRecord)
            recordLength *= stored[split--].Length;
        var record = new (int Time, int Offset)[recordLength];
        for (int i = 0; i < recordLength; i++)
            record[i] = Place(i, split + 1, stored.Length);

        (int length, Axis role, int step) = stored[split];
        int recordsPerRead = role == Axis.Coordinate ? 1 : NumbersPerRead / recordLength,
            readsPerLine = Workers.Chunks(length, recordsPerRead),
            reads = readsPerLine;
        for (int axis = 0; axis < split; axis++)
            reads = checked(reads * stored[axis].Length);
        double[]?[] buffers = new double[Math.Min(execution.Threads, reads)][];
        new Workers(execution).For(reads, (worker, read) =>
        {
            int along = read % readsPerLine * recordsPerRead,
                records = Math.Min(recordsPerRead, length - along);
            long first = ((long)(read / readsPerLine) * length) + along;
            Span<double> numbers = (buffers[worker] ??= new double[NumbersPerRead]).AsSpan(0, records * recordLength);
            Read(first * recordLength, numbers);
            (int time, int offset) = Place(first, 0, split + 1);
            Scatter(numbers, record, store, time, offset + shift, role == Axis.Trajectory ? step : 0);
        });
    }

    /// <summary>Successive records are <paramref name="step"/> apart in a slice, or, if that is 0, in successive slices.</summary>
    [System.Runtime.CompilerServices.MethodImpl(Simd.FullyOptimised)]
    private static void Scatter(
        ReadOnlySpan<double> numbers,
        (int Time, int Offset)[] record,
        PositionStore store,
        int time,
        int offset,
        int step
    )
    {
        for (int i = 0; i < record.Length; i++)
        {
            Span<double> slice = store[time + record[i].Time];
            if (step > 0)
            {
                for (
                    int from = i, to = offset + record[i].Offset;
                    from < numbers.Length;
                    from += record.Length, to += step
                )
                {
                    slice[to] = numbers[from];
                }
            }
            else
            {
                for (int from = i, at = time + record[i].Time; from < numbers.Length; from += record.Length)
                    store[at++][offset + record[i].Offset] = numbers[from];
            }
        }
    }
}
