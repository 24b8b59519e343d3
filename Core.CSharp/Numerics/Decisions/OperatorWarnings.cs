namespace SpaceTimeDsl.Numerics;

/// <summary>Reasons to doubt whatever is found from a matrix, each with its remedy.</summary>
internal static class OperatorWarnings
{
    private const int MostSizesListed = 8;

    public static List<string> For(TransitionMatrix matrix)
    {
        List<string> warnings = [];
        if (matrix.ComponentSizes.Count > 1)
            warnings.Add(FallsApart(matrix));
        if (matrix.IsolatedCount > 0)
            warnings.Add(LeavesOut(matrix.IsolatedCount));
        return warnings;
    }

    private static string FallsApart(TransitionMatrix matrix)
    {
        int groups = matrix.ComponentSizes.Count;
        int isolated = matrix.IsolatedCount;
        string sizes = MessageText.Abridged(
            MostSizesListed,
            [.. matrix.ComponentSizes.Select(size => Invariant($"{size}"))]
        );
        string singles = isolated > 0 ? Invariant($"; and {isolated} of size 1") : "";
        string effect =
            matrix.NullSpace.Dimension == groups
                ? Invariant($"The eigenvalue 1 appears {groups} times, and its vectors only tell components apart.")
                : "Each has eigenvalues of its own, so sets may only tell components apart.";
        return Invariant($"At ε = {matrix.Eps:g6} the trajectories fall into {groups + isolated} components")
            + $" that never meet (sizes {sizes}{singles}). {effect}"
            + " A larger ε joins those that share a time."
            + Invariant($" If you give the number of sets, it takes more than {groups} to divide a component.");
    }

    private static string LeavesOut(int isolated)
    {
        string who =
            isolated == 1
                ? "1 trajectory never has a neighbour. It"
                : Invariant($"{isolated:N0} trajectories never have a neighbour. Each");
        return $"{who} is a component of its own, left out of the spectrum and labelled -1."
            + " A larger ε takes in those that share a time with another.";
    }
}
