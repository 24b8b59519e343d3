namespace SpaceTimeDsl.Formats;

/// <summary>
/// The observations behind a step that the reader chose, kept so that a step that the user asks for later starts from
/// them.
/// </summary>
/// <param name="Step">As the user would ask for it.</param>
/// <param name="Observed">As the file has them.</param>
/// <param name="Result">What the chosen step made of them.</param>
/// <param name="Asked">The window and limits that were given in reading.</param>
/// <param name="Messages">The notes and warnings about the chosen step.</param>
internal sealed record ChosenStep(
    string Step,
    Tracks Observed,
    Trajectories Result,
    Resampling? Asked,
    string[] Messages
)
{
    /// <summary>
    /// Resamples from the observations, or gives null if more was done to the result than to pick trajectories from it.
    /// </summary>
    public Resampled? Redo(Trajectories current, Resampling plan, Execution execution)
    {
        if (!IsPickedFromResult(current))
            return null;
        Dictionary<string, int> trackOf = IndexById(Observed.Description.Ids!);
        int[] picked = [.. current.Ids.Select(id => trackOf[id])];

        var context = new ReadContext(new ReadOptions { Resampling = WithEarlierLimits(plan) }, execution);
        Tracks observed = Observed with { Description = Observed.Description with { Geometry = current.Geometry } };
        Trajectories redone = new Resampler(observed, context).Run(sharesClock: false, among: picked);
        return new Resampled(redone, context.Notes, context.Warnings, Withdrawn: Messages);
    }

    private static Dictionary<string, int> IndexById(IEnumerable<string> ids) =>
        ids.Index().ToDictionary(id => id.Item, id => id.Index);

    /// <summary>Whether these have the result's times, and each has as many positions as it has there.</summary>
    private bool IsPickedFromResult(Trajectories current)
    {
        if (!current.Times.SequenceEqual(Result.Times))
            return false;
        Dictionary<string, int> rowInResult = IndexById(Result.Ids);
        ISliceSource before = Result;
        ISliceSource now = current;
        foreach ((int row, string id) in current.Ids.Index())
        {
            if (!rowInResult.TryGetValue(id, out int rowBefore) || before.TimesSeen[rowBefore] != now.TimesSeen[row])
                return false;
        }

        return true;
    }

    private Resampling WithEarlierLimits(Resampling plan) =>
        plan with
        {
            WindowStart = plan.WindowStart ?? Asked?.WindowStart,
            WindowEnd = plan.WindowEnd ?? Asked?.WindowEnd,
            MinLifetime = plan.MinLifetime ?? Asked?.MinLifetime,
            MaxGap = plan.MaxGap ?? Asked?.MaxGap,
        };
}
