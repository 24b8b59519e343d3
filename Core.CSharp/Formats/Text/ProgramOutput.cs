namespace SpaceTimeDsl.Formats;

/// <summary>What the text formats of particular programs have in common: fixed columns of dates and degrees.</summary>
internal static class ProgramOutput
{
    /// <summary>An empty set of observations, on the sphere unless the user says otherwise.</summary>
    /// <param name="path">The first file.</param>
    /// <param name="what">The format's name in a message.</param>
    /// <param name="depth">The name of its vertical coordinate, if it has one.</param>
    /// <param name="context">The options.</param>
    public static TimedObservations Collector(string path, string what, string? depth, ReadContext context)
    {
        ReadOptions options = context.Options;
        object?[] choices = [options.Id, options.Time, options.Coordinates, options.Axes];
        foreach (object? choice in choices)
            ReadContext.Refuse(choice, "a choice of columns or axes", path, what);

        string[] names = ["lon", "lat"];
        if (depth is not null)
        {
            if (context.WantsDepth)
                names = [.. names, depth];
            else
                context.NoteDepthLeftOut(depth);
        }

        Geometry geometry = Vocabulary.Interpret(names, context.Geometry).Geometry;
        var clock = new TrajectoryDescription { Epoch = DateTimeOffset.UnixEpoch };
        return new TimedObservations(names, geometry, clock, context);
    }
}
