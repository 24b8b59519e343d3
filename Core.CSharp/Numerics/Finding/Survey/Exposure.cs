namespace SpaceTimeDsl.Numerics;

/// <summary>The share of a set's members that are at the edge of the data.</summary>
/// <param name="Mean">Over all their positions.</param>
/// <param name="Least">In the slices where it is lowest.</param>
internal readonly record struct Exposure(double Mean, double Least)
{
    private const double ByChance = 0.01;
    private const double MostGrowth = 1.5;

    /// <summary>Whether it is no more than points inside the data show.</summary>
    public bool IsChance => Mean <= ByChance;

    /// <summary>Along a wall or a coast the share stays the same, while an open edge is drawn out.</summary>
    public bool Frays => Mean > (MostGrowth * Least) + ByChance;
}
