namespace SpaceTimeDsl.Numerics;

/// <summary>Reasons to doubt an automatic ε, each with its remedy.</summary>
internal static class EpsWarnings
{
    public static List<string> For(double eps, bool isShortOfMemory, int typicalCompany)
    {
        List<string> warnings = [];
        if (isShortOfMemory)
        {
            warnings.Add(
                Invariant($"Memory limited the choice of ε = {eps:g6}, so with more or less of it the result may")
                    + " differ. Free some memory or raise --memory-limit, or give --eps to get the same result"
                    + " everywhere."
            );
        }

        if (typicalCompany < EpsLadder.FewestNeighbours)
        {
            string others = typicalCompany == 1 ? "1 other" : Invariant($"{typicalCompany} others");
            warnings.Add(
                $"A typical position shares its time with only {others}. That is too few for any ε: sets are found"
                    + " from trajectories that are close at the same time, and each needs"
                    + Invariant($" {EpsLadder.FewestNeighbours} neighbours or more.")
                    + " Use more trajectories that are seen together."
            );
        }

        return warnings;
    }
}
