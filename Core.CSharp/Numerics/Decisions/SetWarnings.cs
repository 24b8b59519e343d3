namespace SpaceTimeDsl.Numerics;

/// <summary>Reasons to doubt what some sets are, or how they were found, each with its remedy.</summary>
internal static class SetWarnings
{
    /// <summary>The search that needs no gap and allows for open edges.</summary>
    public const string Find = "'spacetime find' (findSets in a script)";

    private const int MostListed = 6;

    public static List<string> AboutReleases(CoherentSets sets, Evidence evidence, double eps, Execution execution)
    {
        if (Succession.Among(sets, evidence, eps, execution) is not Succession pair)
            return [];
        return
        [
            Invariant($"Sets {pair.Earlier} and {pair.Later} may only divide early releases from late ones: set")
                + Invariant(
                    $" {pair.Later} appears later, where set {pair.Earlier} has been. Use trajectories that are"
                )
                + " seen over the same times, for instance with --window and --min-lifetime.",
        ];
    }

    public static List<string> AboutEdge(CoherentSets sets, Evidence evidence, Execution execution)
    {
        int[] hugging = EdgeSets.Among(sets, evidence, execution);
        if (hugging.Length == 0)
            return [];
        string listed = MessageText.Abridged(MostListed, Array.ConvertAll(hugging, set => Invariant($"{set}")));
        string subject = hugging.Length == 1 ? $"Set {listed} thins" : $"Sets {listed} thin";
        return
        [
            $"{subject} out at an open edge of the data. What drifts away from all other trajectories looks coherent,"
                + $" whatever the flow does. Use {Find}, which allows for that.",
        ];
    }

    public static List<string> AboutMethod(CoherentSets sets, Evidence evidence)
    {
        bool isSeba = sets.Options.Method == ClusterMethod.Seba;
        if (isSeba && sets.Convergence is { IsSettled: false } ending)
        {
            return
            [
                Invariant($"SEBA stopped at its limit of {ending.Iterations:N0} iterations before it had settled, so")
                    + " the memberships are not final. Try another number of sets, or k-means.",
            ];
        }

        if (!isSeba && evidence.EarlierMethod == ClusterMethod.Seba)
        {
            return
            [
                "The earlier sets came from SEBA, but these come from k-means, which is the default and has no soft"
                    + " memberships or background. To keep SEBA, add --method seba (Seba in a script).",
            ];
        }

        return [];
    }
}
