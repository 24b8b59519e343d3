namespace SpaceTimeDsl.Numerics;

/// <summary>Measures all the sets in one pass over every slice, since turns must be followed step by step.</summary>
internal static class SetMeasures
{
    public static FoundSet[] Of(SetTree tree, ISliceSource source, int filledDimensions, Execution execution)
    {
        SetFollower[] followers = Array.ConvertAll(tree.Sets, set => new SetFollower(
            set.Members,
            source,
            filledDimensions
        ));
        var workers = new Workers(execution);
        for (int time = 0; time < source.TimeCount && followers.Length > 0; time++)
        {
            using TimeSlice slice = source.Read(time);
            workers.For(followers.Length, (_, set) => followers[set].Add(slice.Positions));
        }

        return [.. followers.Select((follower, number) => follower.Measured(Unmeasured(tree, number)))];
    }

    private static FoundSet Unmeasured(SetTree tree, int number) =>
        new()
        {
            Number = number,
            Kind = tree.Sets[number].Kind,
            Parent = tree.Parents[number],
            Size = tree.Sets[number].Members.Length,
            Score = tree.Sets[number].Score,
            Contrast = tree.Sets[number].Contrast,
        };
}
