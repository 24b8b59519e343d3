namespace SpaceTimeDsl.Numerics;

/// <summary>The likely reason why no coherent set was found.</summary>
public enum AbsenceReason
{
    /// <summary>Patches come apart, and no set does clearly better.</summary>
    Mixed,

    /// <summary>Any patch holds together in this window, so none stands out.</summary>
    HardlyDeformed,

    /// <summary>Too few trajectories are seen at once to tell a set from chance.</summary>
    TooFewTrajectories,

    /// <summary>Trajectories are seen for too little of the window to show what stays together.</summary>
    LivesTooShort,
}

/// <summary>Why no coherent set was found.</summary>
public sealed record Absence
{
    /// <summary>With fewer positions at a time, the smallest eddy leaves too few for patches around it.</summary>
    private const int FewestPositions = 4 * EddyGrowth.FewestMembers;

    /// <summary>Patches have hardly deformed if their escape has grown by less than this factor.</summary>
    private const double Deformed = 1.5;

    internal Absence(AbsenceReason reason, string explanation)
    {
        Reason = reason;
        Explanation = explanation;
    }

    /// <summary>The likely reason.</summary>
    public AbsenceReason Reason { get; }

    /// <summary>The evidence for it, and what to try, in a few sentences.</summary>
    public string Explanation { get; }

    /// <inheritdoc/>
    public override string ToString() => Explanation;

    /// <summary>The survey is null if no slice had enough positions for one.</summary>
    internal static Absence Of(ISliceSource source, Survey? survey)
    {
        double perSlice = (double)source.PositionCount / source.TimeCount;
        if (survey is null || perSlice < FewestPositions)
            return TooFew(perSlice);
        if (survey.Fine.WholeVolume == 0)
            return Heaped();
        if (source.TimeCount == 1)
            return new(AbsenceReason.HardlyDeformed, "There is only one time, so nothing has deformed. Give several.");

        double life = Quantile.Median(Lives(survey.Paths)) / survey.Paths.SliceCount;
        if (life < EddySearch.LeastLife)
            return ShortLived(life);

        int size = (int)Math.Min(FewestPositions, perSlice / 4);
        double deformation = Patches.Anywhere(size, survey).Deformation;
        return deformation < Deformed ? Undeformed(size, deformation) : Mixed(size, deformation);
    }

    /// <summary>For each trajectory, the surveyed slices from its first position to its last.</summary>
    private static IEnumerable<double> Lives(Paths paths)
    {
        for (int trajectory = 0; trajectory < paths.Count; trajectory++)
        {
            int[] seen = [.. Enumerable.Range(0, paths.SliceCount).Where(slice => paths.IsSeen(trajectory, slice))];
            yield return seen.Length == 0 ? 0 : seen[^1] - seen[0] + 1;
        }
    }

    private static Absence TooFew(double perSlice) =>
        new(
            AbsenceReason.TooFewTrajectories,
            Invariant($"There are too few trajectories: {perSlice:0.#} are seen at a time, on average, and it takes ")
                + Invariant($"about {FewestPositions} to tell a set from chance. Add trajectories, or choose a window ")
                + "in which more are seen together."
        );

    private static Absence Heaped() =>
        new(
            AbsenceReason.TooFewTrajectories,
            "There are too few trajectories that differ: every position is in a heap of equal ones. Check that the "
                + "right columns were read, and remove repeated trajectories."
        );

    private static Absence ShortLived(double life) =>
        new(
            AbsenceReason.LivesTooShort,
            Invariant($"Lives are too short: the median trajectory lasts about {100 * life:0}% of the window, too ")
                + "little to show what stays together. Choose a window about as long as a life."
        );

    private static Absence Undeformed(int size, double deformation) =>
        new(
            AbsenceReason.HardlyDeformed,
            Invariant($"The data has hardly deformed in this window: an arbitrary patch of {size} trajectories leaks ")
                + Invariant($"only {deformation:0.0} times what it would if it kept its shape, so no set stands out. ")
                + "Follow the trajectories for longer."
        );

    private static Absence Mixed(int size, double deformation) =>
        new(
            AbsenceReason.Mixed,
            Invariant($"All is mixed or sheared alike: an arbitrary patch of {size} trajectories ")
                + (
                    double.IsFinite(deformation)
                        ? Invariant($"leaks {deformation:0.0} times what it would if it kept its shape")
                        : "cannot be followed"
                )
                + ", and no set does clearly better. Try a shorter window, or more trajectories: an eddy must hold "
                + Invariant($"at least {EddyGrowth.FewestMembers}.")
        );
}
