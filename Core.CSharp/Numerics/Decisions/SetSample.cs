namespace SpaceTimeDsl.Numerics;

/// <summary>A few members of each set, for checks whose cost must not grow with the data.</summary>
internal static class SetSample
{
    /// <summary>Per set, at most some number of its members, chosen at random.</summary>
    public static int[][] Of(CoherentSets sets, int most)
    {
        List<int>[] members = [.. sets.Sizes.Select(size => new List<int>(size))];
        int trajectory = 0;
        foreach (int label in sets.Labels)
        {
            if (label != CoherentSets.NoSet)
                members[label].Add(trajectory);
            trajectory++;
        }

        int[] Choose(List<int> all) =>
            Array.ConvertAll(new SeededRandom(0).Choose(Math.Min(most, all.Count), all.Count), place => all[place]);
        return Array.ConvertAll(members, Choose);
    }
}
