namespace SpaceTimeDsl.Formats;

/// <summary>The observations behind a step that the reader chose, kept so that a step that the user asks for later starts from them.</summary>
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
    /// <summary>Resamples from the observations, or gives null if more was done to the result than to pick trajectories from it.</summary>
    public (Trajectories Trajectories, ReadContext Context)? Redo(
        Trajectories current,
        Resampling plan,
        Execution execution
    )
    {
        Dictionary<string, int> rows = Result.Ids.Index().ToDictionary(row => row.Item, row => row.Index),
            tracks = Observed.Description.Ids!.Index().ToDictionary(row => row.Item, row => row.Index);
        bool IsWhole((int Index, string Item) row) =>
            rows.TryGetValue(row.Item, out int before)
            && ((ISliceSource)Result).TimesSeen[before] == ((ISliceSource)current).TimesSeen[row.Index];
        if (!current.Times.SequenceEqual(Result.Times) || !current.Ids.Index().All(IsWhole))
            return null;
        plan = plan with
        {
            WindowStart = plan.WindowStart ?? Asked?.WindowStart,
            WindowEnd = plan.WindowEnd ?? Asked?.WindowEnd,
            MinLifetime = plan.MinLifetime ?? Asked?.MinLifetime,
            MaxGap = plan.MaxGap ?? Asked?.MaxGap,
        };
        var context = new ReadContext(new() { Resampling = plan }, execution);
        Tracks observed = Observed with { Description = Observed.Description with { Geometry = current.Geometry } };
        return (
            new Resampler(observed, context).Run(sharesClock: false, [.. current.Ids.Select(id => tracks[id])]),
            context
        );
    }
}
