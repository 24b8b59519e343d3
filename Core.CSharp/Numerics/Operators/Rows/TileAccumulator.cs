namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Eight sparse rows, held densely with one row in each vector lane. Columns are in spatial order, so those in use
/// come in runs; they are tracked in groups of <see cref="Group"/>, which makes a new one rare enough to branch on.
/// </summary>
internal sealed unsafe class TileAccumulator(int columns, NativeArena arena)
{
    public const int Group = 8;
    public const int BytesPerColumn = Simd.Width * sizeof(double);

    private readonly bool* isUsed = arena.AllocateZeroed<bool>(Workers.Chunks(columns, Group));

    /// <summary>The eight values in each column; zero outside the groups in use.</summary>
    public Lanes* Sums { get; } = arena.AllocateZeroed<Lanes>((long)columns + Group);

    /// <summary>The first column of each group in use.</summary>
    public int* Groups { get; } = arena.Allocate<int>(Workers.Chunks(columns, Group));

    public int GroupCount { get; private set; }

    /// <summary>Adds a multiple of one sparse row to each of the eight.</summary>
    [MethodImpl(Simd.Inline)]
    public void Add(Lanes multiples, int* rowColumns, double* values, int length)
    {
        Lanes* sums = Sums;
        bool* used = isUsed;
        for (nint i = 0; i < length; i++)
        {
            nuint column = (uint)rowColumns[i];
            sums[column] = Vector512.MultiplyAddEstimate(multiples, Vector512.Create(values[i]), sums[column]);
            if (!used[column / Group])
            {
                used[column / Group] = true;
                Groups[GroupCount++] = (int)column & -Group;
            }
        }
    }

    /// <summary>
    /// Moves the columns that are not all zero to a packed list, and leaves this empty. Returns how many. Both arrays
    /// need room for every column of the groups in use.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    public int Drain(int* packedColumns, Lanes* packedSums)
    {
        Lanes* sums = Sums;
        nint count = 0;
        for (int group = 0; group < GroupCount; group++)
        {
            int first = Groups[group];
            isUsed[first / Group] = false;
            for (int column = first; column < first + Group; column++)
            {
                // Every column is written and those that are all zero are overwritten, which spares a branch.
                Lanes sum = sums[column];
                packedSums[count] = sum;
                sums[column] = Lanes.Zero;
                packedColumns[count] = column;
                count += sum.AsInt64() == Vector512<long>.Zero ? 0 : 1;
            }
        }

        GroupCount = 0;
        return (int)count;
    }
}
