namespace SpaceTimeDsl.Numerics;

/// <summary>What to say of handfuls of trajectories that pass for sets.</summary>
internal static class StrayWarnings
{
    private const int MostListed = 6;

    private const string ShortLifeRemedy =
        " A trajectory stays put while it is unseen, so a short life looks like a coherent set."
        + " Run again with --missing skip (SkipMissing in a script).";

    /// <summary>For an automatic count, where they have been taken out of the sets.</summary>
    public static List<string> ForSetAside(int[] trajectories, Evidence evidence)
    {
        if (trajectories.Length == 0)
            return [];

        string ids = MessageText.Abridged(MostListed, [.. trajectories.Select(each => IdOf(each, evidence))]);
        string what =
            trajectories.Length == 1
                ? $"1 trajectory ({ids}) would be a set of its own. That is no coherent set, so it is labelled -1."
                : Invariant($"{trajectories.Length:N0} trajectories ({ids}) would be sets of only a handful.")
                    + " Those are no coherent sets, so they are labelled -1.";
        int[] shortLived = Array.FindAll(trajectories, ShortLifeTest(evidence));
        if (shortLived.Length < trajectories.Length)
            what += " A larger ε may join such strays to the rest.";
        if (shortLived.Length > 0)
            what += $" {IdOf(shortLived[0], evidence)} is {Life(shortLived[0], evidence)}.{ShortLifeRemedy}";
        return [what];
    }

    /// <summary>For a count that was given, where they stay in the sets.</summary>
    public static List<string> ForKept(StrayModes strays, CoherentSets sets, Evidence evidence)
    {
        List<Capture> captures = [];
        for (int eigenvector = 0; eigenvector < sets.Sizes.Count; eigenvector++)
        {
            if (strays.On(eigenvector) is [int trajectory, ..])
                captures.Add(new(eigenvector, trajectory));
        }

        // A captured eigenvector already explains a tiny set.
        return captures.Count > 0 ? AboutCaptures(captures, evidence) : AboutTinySets(sets);
    }

    private static List<string> AboutCaptures(List<Capture> captures, Evidence evidence)
    {
        Predicate<int> isShortLived = ShortLifeTest(evidence);
        List<Capture> shortLived = captures.FindAll(capture => isShortLived(capture.Trajectory));
        List<Capture> others = captures.FindAll(capture => !isShortLived(capture.Trajectory));

        List<string> warnings = [];
        if (shortLived.Count > 0)
        {
            string life = Life(shortLived[0].Trajectory, evidence);
            warnings.Add($"{Describe(shortLived, evidence)}, which is {life}.{ShortLifeRemedy}");
        }

        if (others.Count > 0)
        {
            warnings.Add(
                Describe(others, evidence)
                    + ", and a handful is no coherent set. Use a larger ε or remove them, ask for one more set for"
                    + " each, or leave the number of sets to be chosen."
            );
        }

        return warnings;
    }

    private static List<string> AboutTinySets(CoherentSets sets)
    {
        List<string> tiny = [];
        for (int set = 0; set < sets.Sizes.Count; set++)
        {
            if (Localisation.IsHandful(sets.Sizes[set], sets.Sizes[0]))
                tiny.Add(Invariant($"{set}"));
        }

        if (tiny.Count == 0)
            return [];
        string listed = MessageText.Abridged(MostListed, tiny);
        return [$"Only a handful of trajectories are in set {listed}. Ask for fewer sets, or use a larger ε."];
    }

    /// <summary>Whether a trajectory stays put for being unseen, and is seen at most half as often as most.</summary>
    private static Predicate<int> ShortLifeTest(Evidence evidence)
    {
        if (evidence.Operator.Missing != MissingRule.Stay || evidence.IsComplete)
            return _ => false;
        int[] lives = [.. evidence.TimesSeen];
        Array.Sort(lives);
        int typicalLife = lives[lives.Length / 2];
        return trajectory => 2 * evidence.TimesSeen[trajectory] <= typicalLife;
    }

    private static string Life(int trajectory, Evidence evidence) =>
        Invariant($"seen at {evidence.TimesSeen[trajectory]} of {evidence.TimeCount} times");

    private static string IdOf(int trajectory, Evidence evidence) =>
        MessageText.Quote(evidence.Trajectories.IdOf(trajectory));

    private static string Describe(List<Capture> captures, Evidence evidence)
    {
        List<string> names = captures.ConvertAll(capture => Invariant($"Ξ{capture.Eigenvector + 1}"));
        string verb = captures.Count == 1 ? "lives" : "live";
        string example = IdOf(captures[0].Trajectory, evidence);
        return $"{MessageText.Abridged(MostListed, names)} {verb} on a handful of trajectories, such as {example}";
    }

    /// <summary>An eigenvector, by its index from 0, and a trajectory that it peaks on.</summary>
    private sealed record Capture(int Eigenvector, int Trajectory);
}
