namespace SpaceTimeDsl.Numerics;

/// <summary>Rules out the sets that the walk seldom leaves for the wrong reasons.</summary>
internal static class RegionShape
{
    /// <summary>The most that a region's radius may change, largest over smallest.</summary>
    private const double MostSwelling = 1.8;

    /// <summary>A region must be seen in this share of the slices, or it only tells early from late.</summary>
    private const double LeastLife = 0.75;

    public static bool IsSound(int[] members, Course course, Survey survey)
    {
        if (!(course.Swelling <= MostSwelling) || course.SlicesShown < LeastLife * survey.Paths.SliceCount)
            return false;

        // Where the data's edge is open, a set that reaches it is bounded by the seeding and not by the flow.
        Exposure own = survey.Edges.Of(members, survey.Paths);
        return survey.HasOpenEdge ? own.IsChance : !own.Frays;
    }
}
