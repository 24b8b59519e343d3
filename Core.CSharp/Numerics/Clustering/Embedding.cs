namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Trajectory i as the point (Ξ₁(i), Ξ₂(i), …) in the paper's transport coordinates (§3.3). A trajectory that never
/// has a neighbour has no point.
/// </summary>
internal sealed class Embedding
{
    private readonly Spectrum spectrum;

    /// <summary>The row of the eigenvectors that each point stands for.</summary>
    private readonly int[] rows;
    private readonly VectorSpace space;

    public Embedding(Spectrum spectrum)
    {
        this.spectrum = spectrum;
        int[] components = spectrum.Space.HeldPart(spectrum.Connectivity.Labels);
        rows = new int[components.Length - components.AsSpan().Count(Components.Isolated)];
        int point = 0;
        for (int row = 0; row < components.Length; row++)
        {
            if (components[row] != Components.Isolated)
                rows[point++] = row;
        }

        space = spectrum.Space.Subspace(rows.Length);
    }

    /// <summary>A copy of the points, with some of the eigenvectors as their coordinates.</summary>
    public PointSet Points(Range eigenvectors)
    {
        (int first, int count) = eigenvectors.GetOffsetAndLength(spectrum.Count);
        double[][] coordinates = new double[count][];
        for (int axis = 0; axis < count; axis++)
        {
            ReadOnlySpan<double> vector = spectrum.Eigenvector(first + axis);
            coordinates[axis] = new double[Simd.RoundUp(rows.Length)];
            for (int point = 0; point < rows.Length; point++)
                coordinates[axis][point] = vector[rows[point]];
        }

        return new(coordinates, space);
    }

    /// <summary>Every trajectory's label, from the points'.</summary>
    public int[] LabelsByTrajectory(int[] labels) => spectrum.Space.Gather(ByRow(labels, CoherentSets.NoSet));

    /// <summary>Every trajectory's value, from the points', for output. It is 0 where there is no point.</summary>
    public double[] ValuesByTrajectory(double[] values) => spectrum.Space.GatherForOutput(ByRow(values, 0));

    private T[] ByRow<T>(T[] byPoint, T absent)
    {
        var byRow = new T[spectrum.Space.HeldCount];
        Array.Fill(byRow, absent);
        for (int point = 0; point < rows.Length; point++)
            byRow[rows[point]] = byPoint[point];
        return byRow;
    }
}
