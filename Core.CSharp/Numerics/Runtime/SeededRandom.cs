namespace SpaceTimeDsl.Numerics;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014). <see cref="Random"/> does not promise the same sequence in every .NET
/// version, and a published seed must keep its meaning.
/// </summary>
internal struct SeededRandom
{
    /// <summary>2⁶⁴ over the golden ratio.</summary>
    private const ulong Increment = 0x9E3779B97F4A7C15;

    /// <summary>The precision of a double.</summary>
    private const int FractionBits = 53;

    private ulong state;

    /// <summary>Different streams of one seed are independent, so parallel tasks each take their own.</summary>
    public SeededRandom(int seed, long stream = 0) => state = Mix(Mix((ulong)seed) + (ulong)stream);

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble()
    {
        state += Increment;
        long highBits = (long)(Mix(state) >> (64 - FractionBits));
        return highBits * (1.0 / (1L << FractionBits));
    }

    /// <summary>Uniform on 0…count − 1.</summary>
    public int Next(int count) => (int)(NextDouble() * count);

    /// <summary>The first items of a random permutation of 0…population.</summary>
    public int[] Choose(int count, int population)
    {
        int[] items = new int[population];
        for (int i = 0; i < population; i++)
            items[i] = i;
        for (int i = 0; i < count; i++)
        {
            int j = i + Next(population - i);
            (items[i], items[j]) = (items[j], items[i]);
        }

        return items[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
