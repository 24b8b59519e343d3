namespace SpaceTimeDsl.Numerics;

/// <summary>The one rule by which groups are numbered.</summary>
internal static class LargestFirst
{
    /// <summary>
    /// Renumbers labels so that 0 is the largest group; of equal groups, the one with the earliest member comes first.
    /// Negative labels stay. Returns the sizes in the new order.
    /// </summary>
    public static int[] Renumber(int[] labels, int groups)
    {
        int[] sizes = new int[groups];
        int[] earliest = new int[groups];
        for (int i = labels.Length - 1; i >= 0; i--)
        {
            if (labels[i] < 0)
                continue;
            sizes[labels[i]]++;
            earliest[labels[i]] = i;
        }

        int[] order = new int[groups];
        for (int group = 0; group < groups; group++)
            order[group] = group;
        Array.Sort(order, (a, b) => sizes[a] != sizes[b] ? sizes[b] - sizes[a] : earliest[a] - earliest[b]);

        int[] newLabels = new int[groups];
        for (int place = 0; place < groups; place++)
            newLabels[order[place]] = place;
        for (int i = 0; i < labels.Length; i++)
        {
            if (labels[i] >= 0)
                labels[i] = newLabels[labels[i]];
        }

        return Array.ConvertAll(order, group => sizes[group]);
    }
}
