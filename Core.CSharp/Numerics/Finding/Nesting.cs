namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Takes candidates best first, and keeps those that nest: of any two, one holds the other or they are apart.
/// </summary>
internal sealed class Nesting(int trajectories)
{
    /// <summary>
    /// A region that holds all but this share of another takes in the rest, or gives up this much of it.
    /// </summary>
    private const double Negotiable = 0.2;

    /// <summary>A set that its children fill beyond this share is only another drawing of them.</summary>
    private const double MostFilled = 0.6;

    private readonly List<Candidate> kept = [];
    private readonly Marks inEddy = new(trajectories);

    public IReadOnlyList<Candidate> Sets => kept;

    /// <summary>Keeps an eddy unless it overlaps an earlier one. All eddies come before the first region.</summary>
    public void OfferEddy(Candidate eddy)
    {
        if (eddy.Members.Any(inEddy.Has))
            return;
        foreach (int member in eddy.Members)
            inEddy.Add(member);
        kept.Add(eddy);
    }

    /// <summary>Keeps a region if a small change makes it fit. It is then judged again, with its new members.</summary>
    public void OfferRegion(Candidate region, Func<int[], Candidate?> judge)
    {
        bool[] isMember = new bool[trajectories];
        foreach (int member in region.Members)
            isMember[member] = true;

        // Smallest first: a set that is moved in or out whole carries its children with it.
        foreach (Candidate other in kept.OrderBy(each => each.Members.Length))
        {
            if (!TryFit(isMember, region.Members.Length, other))
                return;
        }

        IEnumerable<int> children = kept.SelectMany(other => other.Members);
        int[] members = [.. region.Members.Concat(children).Where(member => isMember[member]).Distinct()];
        if (members.Length == 0 || IsRedundant(isMember, members.Length))
            return;
        Candidate? fitted = members.SequenceEqual(region.Members) ? region : judge(members);
        if (fitted is not null)
            kept.Add(fitted);
    }

    private static bool TryFit(bool[] isMember, int size, Candidate other)
    {
        int shared = other.Members.Count(member => isMember[member]);
        int smaller = Math.Min(size, other.Members.Length);

        // An eddy is never divided, so it goes to the side that has most of it.
        double negotiable = other.Kind == SetKind.Eddy ? 0.5 : Negotiable;
        bool isApart = shared <= negotiable * smaller;
        if (!isApart && shared < (1 - negotiable) * smaller)
            return false;
        if (!isApart && size < other.Members.Length)
        {
            int[] inside = Array.FindAll(other.Members, member => isMember[member]);
            Array.Clear(isMember);
            Array.ForEach(inside, member => isMember[member] = true);
            return other.Kind == SetKind.Region;
        }

        Array.ForEach(other.Members, member => isMember[member] = !isApart);
        return true;
    }

    /// <summary>Whether the region's children fill it, or it fills its parent.</summary>
    private bool IsRedundant(bool[] isMember, int size)
    {
        HashSet<int> inChildren = [];
        foreach (Candidate other in kept.Where(other => other.Members.Any(member => isMember[member])))
        {
            if (other.Members.Length <= size)
                inChildren.UnionWith(other.Members);
            else if (size > MostFilled * other.Members.Length)
                return true;
        }

        return inChildren.Count > MostFilled * size;
    }
}
