namespace SpaceTimeDsl.Numerics;

/// <summary>
/// What the walk does from a trajectory in a slice where it has no row ("Missing data", in section 3.4 of the paper).
/// Such a trajectory is infinitely far from all others, so nothing jumps to it there. Over time,
/// <code>
/// Q(i, ·) = Staying · δ(i, ·) + (1/Slices) Σₜ Bₜ(i, ·)
/// </code>
/// where the sum is over the slices in which i has a row, and the rule gives the two numbers.
/// </summary>
internal abstract unsafe class MissingDataRule
{
    /// <summary>Whether it turns entries into zeros, which the finished matrix is to drop.</summary>
    public virtual bool LeavesZeros => false;

    /// <summary>How to average the rows of a trajectory that was seen in so many of the slices.</summary>
    public abstract RowMean MeanFor(int trajectory, int seen, int times);

    /// <summary>
    /// Has the last word on a slice's rows, which are listed by trajectory: those of the points that are present have
    /// been built. Every trajectory that takes no part in the slice must be given the empty row.
    /// </summary>
    public virtual void CompleteSlice(
        TimeSlice slice,
        PointOrder points,
        SliceRow** rows,
        SliceRow* empty,
        Workers sliceWorkers
    )
    {
        foreach (int trajectory in points.MissingTrajectories)
            rows[trajectory] = empty;
    }

    /// <summary>What is left of the operator's null space: all of it, as long as the rule loses no mass.</summary>
    public virtual NullSpace Surviving(NullSpace nullSpace, DistributedMatrix matrix) => nullSpace;
}

/// <summary>How one trajectory's rows in the slices make its row of Q.</summary>
/// <param name="Slices">What their sum is divided by.</param>
/// <param name="Staying">What is added on the diagonal.</param>
internal readonly record struct RowMean(int Slices, double Staying);

/// <summary>The paper's rule: where a trajectory is missing, its row is that of the identity.</summary>
internal sealed class StayWhereMissing : MissingDataRule
{
    public override RowMean MeanFor(int trajectory, int seen, int times) =>
        new(times, Staying: (double)(times - seen) / times);
}

/// <summary>A row is the mean over the slices where its trajectory was seen. One that is never seen stays.</summary>
internal sealed class SkipWhereMissing : MissingDataRule
{
    public override RowMean MeanFor(int trajectory, int seen, int times) =>
        seen > 0 ? new(seen, Staying: 0) : new(times, Staying: 1);
}
