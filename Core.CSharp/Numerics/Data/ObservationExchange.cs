namespace SpaceTimeDsl.Numerics;

/// <summary>Takes one observation: a trajectory's number, a time's number and a position.</summary>
internal delegate void ObservationSink(int trajectory, int time, ReadOnlySpan<double> position);

/// <summary>
/// Carries observations from the ranks that read them to the ranks that own their trajectories, which are those of
/// <see cref="Portion.EvenRows"/>.
/// </summary>
internal sealed class ObservationExchange
{
    /// <summary>An observation travels as its trajectory and its time, and then its coordinates.</summary>
    private const int LabelLength = 2;

    private readonly RowShare owners;
    private readonly int dimensions;
    private readonly List<double>[] outgoing;

    public ObservationExchange(Portion portion, int trajectories, int dimensions)
    {
        Team team = portion.Deal.Team;
        owners = RowShare.Even(team, trajectories);
        this.dimensions = dimensions;
        outgoing = [.. Enumerable.Range(0, team.Size).Select(_ => new List<double>())];
    }

    public void Post(int trajectory, int time, ReadOnlySpan<double> position)
    {
        List<double> parcel = outgoing[owners.OwnerOf(trajectory)];
        parcel.AddRange(trajectory, time);
        parcel.AddRange(position);
    }

    /// <summary>All ranks call this once. Each gets what was posted to it, in the order of the senders.</summary>
    public void Deliver(ObservationSink receive)
    {
        foreach (double[] parcel in owners.Team.AllToAll<double>(peer => [.. outgoing[peer]], Cargo.Positions))
        {
            for (int at = 0; at < parcel.Length; at += LabelLength + dimensions)
                receive((int)parcel[at], (int)parcel[at + 1], parcel.AsSpan(at + LabelLength, dimensions));
        }
    }
}
