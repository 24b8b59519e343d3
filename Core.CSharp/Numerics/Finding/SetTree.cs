namespace SpaceTimeDsl.Numerics;

/// <summary>Nested sets, numbered by how many trajectories each is the innermost set of.</summary>
/// <param name="Labels">Each trajectory's innermost set, or −1.</param>
/// <param name="Sets">By number.</param>
/// <param name="Parents">Per set, the smallest that holds it.</param>
internal sealed record SetTree(int[] Labels, Candidate[] Sets, int?[] Parents)
{
    /// <summary>A region with less than this share outside the sets within it says nothing that they do not.</summary>
    private const double LeastOwnShare = 0.1;

    public static SetTree Of(IEnumerable<Candidate> nested, int trajectories)
    {
        Candidate[] outermostFirst = [.. nested.OrderByDescending(set => set.Members.Length)];
        int[] labels = Paint(outermostFirst, trajectories);
        bool HasOwnMembers(Candidate set, int place) =>
            set.Members.Count(member => labels[member] == place) >= LeastOwnShare * set.Members.Length;
        outermostFirst = [.. outermostFirst.Where(HasOwnMembers)];

        int[] places = Paint(outermostFirst, trajectories);
        labels = [.. places];
        LargestFirst.Renumber(labels, outermostFirst.Length);

        // Before a set is painted, its members bear the number of its parent.
        var sets = new Candidate[outermostFirst.Length];
        int?[] parents = new int?[sets.Length];
        int?[] holders = new int?[trajectories];
        foreach ((int place, Candidate set) in outermostFirst.Index())
        {
            int number = labels[set.Members.First(member => places[member] == place)];
            sets[number] = set;
            parents[number] = holders[set.Members[0]];
            Array.ForEach(set.Members, member => holders[member] = number);
        }

        return new(labels, sets, parents);
    }

    /// <summary>For each trajectory, the place of the last set that has it.</summary>
    private static int[] Paint(Candidate[] sets, int trajectories)
    {
        int[] places = new int[trajectories];
        Array.Fill(places, -1);
        foreach ((int place, Candidate set) in sets.Index())
            Array.ForEach(set.Members, member => places[member] = place);
        return places;
    }
}
