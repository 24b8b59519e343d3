using System.Numerics;

namespace SpaceTimeDsl.Numerics;

/// <summary>Follows one set through the slices, in order, and measures it.</summary>
/// <param name="members">From the set's middle outwards.</param>
/// <param name="source">Gives the times and the geometry; the slices are passed in.</param>
/// <param name="filledDimensions">See <see cref="Survey.Dimensions"/>.</param>
internal sealed class SetFollower(int[] members, ISliceSource source, int filledDimensions)
{
    /// <summary>A position is left out of the centre and the radius at this many times the median distance.</summary>
    private const double OutlyingDistance = 4;

    /// <summary>A member survives if it is seen in this last share of the times.</summary>
    private const double Ending = 0.1;

    private readonly MeasureUnits units = MeasureUnits.Of(source.Description);
    private readonly List<SetPlace> track = [];
    private readonly List<int> counts = [];
    private readonly bool[] survives = new bool[members.Length];
    private readonly Spin spin = new();
    private Vector3[]? lastDirections;

    private bool IsFlat => source.Geometry.IsSphere || source.Dimensions == 2;

    public void Add(ReadOnlySpan<double> positions)
    {
        int time = track.Count;
        int[] present = Present(positions, isEnding: time >= (1 - Ending) * (source.TimeCount - 1));
        counts.Add(present.Length);
        if (present.Length == 0)
        {
            track.Add(Nowhere());
            lastDirections = null;
            return;
        }

        var directions = new Vector3[members.Length];
        LocalChart chart = ChartAround(present, positions);
        double[] squares = SquaredDistances(chart, positions, directions);

        // One bad fix would move the centre and swell the radius.
        double limit = OutlyingDistance * OutlyingDistance * Quantile.Median(squares);
        if (squares.Any(squared => squared > limit))
        {
            chart = ChartAround([.. members.Where((_, i) => squares[i] <= limit)], positions);
            double[] recentred = SquaredDistances(chart, positions, directions);
            squares = [.. recentred.Where((_, i) => squares[i] <= limit)];
        }

        // A uniform ball of radius R in d dimensions has ⟨r²⟩ = R² d/(d + 2).
        double d = Math.Clamp(chart.Centre.Take(chart.Dimensions).Count(double.IsFinite), 1, filledDimensions);
        double meanSquare = squares.Where(double.IsFinite).Average();
        track.Add(new(chart.Centre, Math.Sqrt(meanSquare * (d + 2) / d)));

        bool canTurn = chart.Dimensions is 2 or 3 && chart.Centre.All(double.IsFinite);
        if (canTurn && lastDirections is not null)
        {
            chart.Carry(lastDirections, track[time - 1].Centre);
            spin.Add(lastDirections, directions, IsFlat, Elapsed(time - 1, time));
        }

        lastDirections = canTurn ? directions : null;
    }

    /// <summary>Adds the measures to what the search knows of the set.</summary>
    public FoundSet Measured(FoundSet set)
    {
        double fewest = Course.FewestToShow(counts.Max());
        int[] shown = [.. Enumerable.Range(0, track.Count).Where(time => counts[time] >= fewest)];
        double? velocity = spin.AngularVelocity();
        double? signed = IsFlat ? velocity : null;
        return set with
        {
            Track = track.Select((place, time) => counts[time] >= fewest ? place : Nowhere()).ToArray().AsReadOnly(),
            Radius = shown.Average(time => track[time].Radius),
            Growth =
                track[shown[^1]].Radius / shown.Select(time => track[time].Radius).FirstOrDefault(radius => radius > 0),
            Survival = (double)survives.Count(each => each) / members.Length,
            DriftSpeed = DriftSpeed(shown),
            RotationPeriod = velocity is double known ? Math.Tau / Math.Abs(known) : null,
            Sense = signed is double turning ? SenseOf(turning) : null,
            IsCyclonic = signed is double sense ? IsCyclonic(sense, shown) : null,
        };
    }

    private static RotationSense SenseOf(double velocity) =>
        velocity > 0 ? RotationSense.Anticlockwise : RotationSense.Clockwise;

    private LocalChart ChartAround(int[] present, ReadOnlySpan<double> positions) =>
        LocalChart.Around(present, positions, source.Dimensions, source.Geometry);

    private SetPlace Nowhere() => new([.. Enumerable.Repeat(double.NaN, source.Dimensions)], double.NaN);

    private double Elapsed(int from, int to) => (source.Times[to] - source.Times[from]) * units.TimePerDataUnit;

    [MethodImpl(Simd.FullyOptimised)]
    private int[] Present(ReadOnlySpan<double> positions, bool isEnding)
    {
        List<int> present = new(members.Length);
        for (int i = 0; i < members.Length; i++)
        {
            if (double.IsNaN(positions[members[i] * source.Dimensions]))
                continue;
            present.Add(members[i]);
            survives[i] |= isEnding;
        }

        return [.. present];
    }

    /// <summary>Each member's from the centre, with its direction noted too; NaN for one that is missing.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private double[] SquaredDistances(LocalChart chart, ReadOnlySpan<double> positions, Vector3[] directions)
    {
        int dimensions = source.Dimensions;
        double[] offset = new double[Math.Max(3, dimensions)];
        double[] squares = new double[members.Length];
        Array.Fill(squares, double.NaN);
        Array.Fill(directions, Vector3.NaN);
        for (int i = 0; i < members.Length; i++)
        {
            ReadOnlySpan<double> position = positions.Slice(members[i] * dimensions, dimensions);
            if (double.IsNaN(position[0]))
                continue;
            chart.Offset(position, offset);
            squares[i] = VectorMath.Dot(offset, offset);
            double scale = 1 / Math.Sqrt(squares[i]);
            directions[i] = new((float)(scale * offset[0]), (float)(scale * offset[1]), (float)(scale * offset[2]));
        }

        return squares;
    }

    /// <summary>In a periodic box the steps are added up, since the set may have gone round.</summary>
    private double? DriftSpeed(int[] shown)
    {
        int[] stops = source.Geometry.IsSphere ? [shown[0], shown[^1]] : shown;
        double[] displacement = new double[source.Dimensions];
        double[] step = new double[source.Dimensions];
        foreach ((int from, int to) in stops.Zip(stops.Skip(1)))
        {
            new LocalChart(source.Geometry, [.. track[from].Centre]).Offset([.. track[to].Centre], step);
            VectorMath.AddScaled(displacement, 1, step);
        }

        double speed = Math.Sqrt(VectorMath.Dot(displacement, displacement)) / Math.Abs(Elapsed(shown[0], shown[^1]));
        bool hasCentre = shown.All(time => track[time].Centre.All(double.IsFinite));
        return hasCentre && double.IsFinite(speed) ? speed : null;
    }

    /// <summary>Cyclones turn anticlockwise in the north. A set that crosses the equator is neither.</summary>
    private bool? IsCyclonic(double velocity, int[] shown)
    {
        if (!source.Geometry.IsSphere)
            return null;
        int[] hemispheres = [.. shown.Select(time => Math.Sign(track[time].Centre[1])).Distinct()];
        return hemispheres is [not 0 and int hemisphere] ? hemisphere == Math.Sign(velocity) : null;
    }
}
