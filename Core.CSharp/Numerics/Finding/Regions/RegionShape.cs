namespace SpaceTimeDsl.Numerics;

/// <summary>Rules out the sets that the walk seldom leaves for the wrong reasons.</summary>
internal static class RegionShape
{
    /// <summary>The most that a region's radius may change, largest over smallest.</summary>
    private const double MostSwelling = 1.8;

    /// <summary>A region must be seen in this share of the slices, or it only tells early from late.</summary>
    private const double LeastLife = 0.75;

    /// <summary>
    /// The share of members at the edge may be this many times what it is in the region's best slices, plus what noise
    /// gives. Along a wall or a coast it stays the same; an open edge frays.
    /// </summary>
    private const double MostFraying = 1.5;
    private const double ExposedByChance = 0.01;

    public static bool IsSound(int[] members, Course course, Survey survey)
    {
        if (!(course.Swelling <= MostSwelling) || course.SlicesShown < LeastLife * survey.Paths.SliceCount)
            return false;

        // Where the data's edge is open, a set that reaches it is bounded by the seeding and not by the flow.
        Exposure own = survey.Edges.Of(members, survey.Paths);
        return HasOpenEdge(survey) ? own.Mean <= ExposedByChance : !Frays(own);
    }

    public static bool HasOpenEdge(Survey survey) => Frays(survey.ExposureOfAll);

    private static bool Frays(Exposure exposure) => exposure.Mean > (MostFraying * exposure.Least) + ExposedByChance;
}
