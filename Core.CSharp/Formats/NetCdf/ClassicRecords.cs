namespace SpaceTimeDsl.Formats;

/// <summary>
/// The records of a classic netCDF file. The variables along the unlimited dimension are interleaved: each record
/// holds one step of every such variable.
/// </summary>
/// <param name="Count">The length of the unlimited dimension.</param>
/// <param name="Size">The bytes from one record to the next.</param>
internal sealed record ClassicRecords(long Count, long Size)
{
    private const int MostBytesPerRead = 1 << 20;

    /// <summary>Beyond any real file, and far from overflowing.</summary>
    private const long LargestSize = 1L << 50;

    public static ClassicRecords Of(ClassicHeader header, long fileLength)
    {
        ClassicVariable[] members = Array.FindAll(header.Variables, variable => variable.HasRecords);
        long size = SizeOf(members);
        return new(header.RecordCount ?? CountThatFits(members, size, fileLength), size);
    }

    /// <summary>Reads a variable's elements from an index on, as if its steps were contiguous.</summary>
    public void Read(FileBytes file, ClassicVariable variable, long index, Span<byte> target)
    {
        (long record, long within) = Math.DivRem(index * variable.Type.Size, Math.Max(1, variable.Bytes));
        byte[] buffer = [];
        while (!target.IsEmpty)
        {
            long start = variable.Begin + (record * Size) + within;
            int length = (int)Math.Min(target.Length, variable.Bytes - within);
            int steps = within > 0 ? 1 : StepsPerRead(variable, target.Length);
            if (steps == 1)
            {
                file.Read(start, target[..length]);
            }
            else
            {
                int covered = (int)((steps - 1) * Size) + length;
                if (buffer.Length < covered)
                    buffer = new byte[covered];
                file.Read(start, buffer.AsSpan(0, covered));
                for (int step = 0; step < steps; step++)
                    buffer.AsSpan((int)(step * Size), length).CopyTo(target[(step * length)..]);
            }

            target = target[(steps * length)..];
            record += steps;
            within = 0;
        }
    }

    /// <summary>Each variable's step is padded, unless it is alone in the record.</summary>
    private static long SizeOf(ClassicVariable[] members)
    {
        if (members.Length == 1)
            return members[0].Bytes;
        double size = members.Sum(variable => (double)ClassicFormat.Padded(variable.Bytes));
        return (long)Math.Min(LargestSize, size);
    }

    private static long CountThatFits(ClassicVariable[] members, long size, long fileLength)
    {
        if (size == 0)
            return 0;

        // The last record may lack its padding.
        const int MostPadding = ClassicFormat.Alignment - 1;
        long present = fileLength - members.Min(variable => variable.Begin);
        return Math.Max(0, present + MostPadding) / size;
    }

    /// <summary>Small records are fetched many at a time, with the other variables' bytes between the steps.</summary>
    private int StepsPerRead(ClassicVariable variable, int bytesWanted)
    {
        long wholeSteps = bytesWanted / variable.Bytes;
        return (int)Math.Max(1, Math.Min(wholeSteps, MostBytesPerRead / Size));
    }
}
