namespace SpaceTimeDsl.Numerics;

/// <summary>A slice that is kept whole, so that arbitrary patches can be cut from it.</summary>
/// <param name="Tree">Its points.</param>
/// <param name="Fine">Its part of <see cref="Survey.Fine"/>.</param>
/// <param name="Coarse">Its part of <see cref="Survey.Coarse"/>.</param>
internal sealed record ReferenceSlice(PointTree Tree, SliceGraph Fine, SliceGraph Coarse);

/// <summary>All that the search knows of some trajectories, from one pass over some of their slices.</summary>
/// <param name="Paths">Where they are.</param>
/// <param name="Fine">The operator that resolves eddies.</param>
/// <param name="Coarse">The operator for regions. Its wider kernel bridges the cracks that chance leaves.</param>
/// <param name="Edges">When they are at the edge of the data.</param>
/// <param name="References">A few slices, spread over the time.</param>
/// <param name="Dimensions">Those that the points fill: 2 on a sphere, and in a very thin slab.</param>
internal sealed record Survey(
    Paths Paths,
    DiffusionGraph Fine,
    DiffusionGraph Coarse,
    EdgeExposure Edges,
    ReferenceSlice[] References,
    int Dimensions
)
{
    public const int FineNeighbours = 12;
    public const int CoarseNeighbours = 2 * FineNeighbours;

    public int Count => Paths.Count;

    /// <summary>Whether the data ends in water that nobody seeded, and not at walls or coasts.</summary>
    public bool HasOpenEdge { get; } = Edges.Of([.. Enumerable.Range(0, Paths.Count)], Paths).Frays;

    /// <summary>
    /// The escape from a still ball of n points. Its surface over its volume is d/R, with R = h(n/k)^(1/d),
    /// and a jump of mean length ⟨r⟩ crosses a flat surface from a mean depth of ⟨r⟩⟨cos⁺θ⟩.
    /// </summary>
    public double StillBallEscape(double members, DiffusionGraph graph)
    {
        int d = Dimensions;

        // ⟨r⟩/h = ∫ rᵈ(1 − r²) dr / ∫ rᵈ⁻¹(1 − r²) dr over 0…1.
        double meanJump = d * (d + 2.0) / ((d + 1.0) * (d + 3.0));
        return d * meanJump * MeanPositiveCosine(d) * Math.Pow(graph.Neighbours / members, 1.0 / d);
    }

    /// <summary>
    /// The escape from a still ball with as many members, over the set's own escape and absorption. It is about 1 for
    /// a rigid disc of any size in any units, and falls as the set's boundary is drawn out.
    /// </summary>
    public double Score(ReadOnlySpan<int> members, Course course, Marks marks) =>
        StillBallEscape(course.TypicalCount, Fine) / (Fine.Escape(members, marks) + Edges.Absorption(members, Fine));

    /// <summary>
    /// Chooses among rival sets. The score alone would prefer an eddy's core, and the escape alone, which falls as
    /// n^(−1/d), the largest blob around it. This is their geometric mean.
    /// </summary>
    public double Merit(double score, int members) => score * Math.Pow(members, 0.5 / Dimensions);

    /// <summary>⟨max(0, cos θ)⟩ over the directions in d dimensions: ½, 1/π, ¼, …</summary>
    private static double MeanPositiveCosine(int d) =>
        d == 1 ? 0.5 : 1 / (2 * Math.PI * (d - 1) * MeanPositiveCosine(d - 1));
}
