namespace SpaceTimeDsl.Numerics;

/// <summary>The positions at one time, on loan from their source until disposed.</summary>
/// <param name="positions">Trajectory × coordinate.</param>
/// <param name="loan">What to give back, if the source does not keep the positions itself.</param>
internal readonly struct TimeSlice(ReadOnlyMemory<double> positions, IDisposable? loan = null) : IDisposable
{
    /// <summary>Trajectory × coordinate. A missing position is NaN throughout.</summary>
    public ReadOnlySpan<double> Positions => positions.Span;

    public void Dispose() => loan?.Dispose();
}
