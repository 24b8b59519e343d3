namespace SpaceTimeDsl.Numerics;

/// <summary>
/// What diffusion gives in the data's own shape when nothing is carried: the spectra of a few single slices. A ring, a
/// disc or a sphere has gaps of its own, because its lowest modes come in pairs or triples. Slices are sampled, so the
/// cost does not grow with the data, and every process solves them for itself.
/// </summary>
internal sealed class StillShape(Evidence evidence, double eps, Execution execution)
{
    private const int Slices = 3;
    private const int MostPoints = 1500;

    /// <summary>A slice with fewer points than this has no shape to speak of.</summary>
    private const int FewestPoints = 32;

    /// <summary>The operator's own reach is used, as far as it gives a point between so many neighbours.</summary>
    private const int FewestNeighbours = 16;
    private const int MostNeighbours = 64;

    /// <summary>Strays may take so many of a slice's eigenpairs.</summary>
    private const int SpareEigenpairs = 4;

    private const double Tolerance = 1e-3;

    /// <summary>The work is small, so it reports no progress, and the verdict need not depend on memory.</summary>
    private readonly Execution alone = execution.Alone() with { Progress = null, MemoryLimit = null };

    private readonly Dictionary<(int Slice, int Eigenpairs), double[]> solved = [];

    private Trajectories[] Clouds => field ??= SampleClouds();

    /// <summary>
    /// Whether the gap after some number of sets reaches a ratio in any of the slices; or might, for all that is known.
    /// </summary>
    public bool MayReach(int sets, double ratio)
    {
        // A distance of the user's own may depend on the trajectories, and gives the data a shape that is not seen.
        if (evidence.Operator.Distance is not null || Clouds.Length == 0)
            return true;

        int eigenpairs = Math.Max(new SpectrumOptions().Eigenpairs, sets + 1 + SpareEigenpairs);
        for (int slice = 0; slice < Clouds.Length; slice++)
        {
            if (!solved.TryGetValue((slice, eigenpairs), out double[]? values))
            {
                values = EigenvaluesOf(Clouds[slice], eigenpairs);
                solved.Add((slice, eigenpairs), values);
            }

            if (values.Length <= sets || 1 - values[sets] >= ratio * (1 - values[sets - 1]))
                return true;
        }

        return false;
    }

    private Trajectories[] SampleClouds()
    {
        Trajectories data = evidence.Trajectories;
        int dimensions = data.Dimensions;
        int[] times = Array.ConvertAll(Thinning.Spread(evidence.Snapshots.Length, Slices), i => evidence.Snapshots[i]);
        double[][] samples = data.FromSlices(times, new Workers(execution), (draw, time) =>
        {
            using TimeSlice slice = data.Read(time);
            return SamplePresent(slice.Positions, dimensions, new SeededRandom(0, stream: draw));
        });

        var description = new TrajectoryDescription { Geometry = data.Geometry };
        List<Trajectories> clouds = [];
        foreach (double[] sample in samples)
        {
            int count = sample.Length / dimensions;
            double Coordinate(int point, int time, int axis) => sample[(point * dimensions) + axis];
            if (count >= FewestPoints)
                clouds.Add(Trajectories.Create(count, 1, dimensions, Coordinate, description));
        }

        return [.. clouds];
    }

    private static double[] SamplePresent(ReadOnlySpan<double> positions, int dimensions, SeededRandom random)
    {
        List<int> starts = [];
        for (int start = 0; start < positions.Length; start += dimensions)
        {
            if (!double.IsNaN(positions[start]))
                starts.Add(start);
        }

        List<double> sample = [];
        foreach (int chosen in random.Choose(Math.Min(MostPoints, starts.Count), starts.Count).Order())
            sample.AddRange(positions.Slice(starts[chosen], dimensions));
        return [.. sample];
    }

    /// <summary>Without those of strays. None, if all the points coincide.</summary>
    private double[] EigenvaluesOf(Trajectories cloud, int eigenpairs)
    {
        double[] reaches = NeighbourScale.SquaredDistances(cloud, MostNeighbours, null, new Workers(alone));
        if (reaches.Length == 0)
            return [];

        var options = new DiffusionOptions { Operator = evidence.Operator.Operator, Alpha = evidence.Operator.Alpha };
        double reach = Math.Clamp(evidence.Operator.SquaredRadius(eps), reaches[FewestNeighbours - 1], reaches[^1]);
        var matrix = TransitionMatrix.Assemble(cloud, reach / options.Cutoff, options, alone);
        try
        {
            var solving = new SpectrumOptions { Eigenpairs = eigenpairs, Tolerance = Tolerance };
            return new StrayModes(Spectrum.Solve(matrix, solving, alone)).BulkEigenvalues;
        }
        finally
        {
            matrix.FreeNow();
        }
    }
}
