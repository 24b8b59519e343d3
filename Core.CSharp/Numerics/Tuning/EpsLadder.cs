using System.Globalization;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Values of ε in steps of √2, and what the operator would cost at each. Rung 0 gives a typical position
/// <see cref="FewestNeighbours"/> neighbours, and rungs may be negative.
/// </summary>
internal sealed class EpsLadder
{
    /// <summary>Per slice: fewer make the kernel noisy.</summary>
    public const int FewestNeighbours = 6;

    /// <summary>Per slice: more cost time for little gain.</summary>
    public const int MostNeighbours = 24;

    /// <summary>A matrix may have the larger of this many entries per row, and this many in all.</summary>
    private const double AffordableRow = 300;
    private const double AffordableMatrix = 3e7;

    /// <summary>Memory must have room for a matrix that is larger than estimated by this share.</summary>
    private const double EstimateMargin = 0.2;

    /// <summary>Scales are kept so far within the usable range of ε that every rung is too.</summary>
    private const double SmallestScale = 1e-280;
    private const double LargestScale = 1e280;

    private static readonly double Step = Math.Sqrt(2);

    /// <summary>At index n − 1, the ε that gives a typical position n neighbours.</summary>
    private readonly double[] scales;
    private readonly int trajectories;
    private readonly AssemblyPlanner planner;
    private readonly Dictionary<int, AssemblyPlan> plans = [];

    private EpsLadder(double[] scales, int company, int trajectories, AssemblyPlanner planner)
    {
        this.scales = scales;
        TypicalCompany = company;
        this.trajectories = trajectories;
        this.planner = planner;
    }

    /// <summary>How many others a typical position shares its time with, up to the most neighbours.</summary>
    public int TypicalCompany { get; }

    public static EpsLadder For(ISliceSource source, DiffusionOptions options, Execution execution)
    {
        var workers = new Workers(execution);
        double[] distances = NeighbourScale.SquaredDistances(
            source,
            MostNeighbours,
            options.Distance,
            workers,
            options.LocalScale
        );
        if (distances.Length == 0)
        {
            throw new InputException(
                "No ε can be chosen, because no two trajectories were found at the same time in different places. "
                    + "Check that they share their times, or give ε yourself."
            );
        }

        double ScaleOf(double squared) => Math.Clamp(squared / options.Cutoff, SmallestScale, LargestScale);
        int company = Company.Typical(source, MostNeighbours, workers);
        var planner = new AssemblyPlanner(source, options, execution);
        return new(Array.ConvertAll(distances, ScaleOf), company, source.Count, planner);
    }

    public double Eps(int rung) => RoundedUp(scales[FewestNeighbours - 1] * Math.Pow(Step, rung));

    /// <summary>The ε that gives a typical position this many neighbours, up to the most.</summary>
    public double EpsFor(int neighbours) => scales[neighbours - 1];

    /// <summary>How many neighbours a typical position has, up to the most.</summary>
    public int Neighbours(int rung) => Math.Min(TypicalCompany, scales.Count(scale => scale <= Eps(rung)));

    public double Nonzeros(int rung) => Plan(rung).Nonzeros;

    /// <summary>To two significant digits.</summary>
    public double Density(int rung) => Parsed(Invariant($"{Nonzeros(rung) / trajectories / trajectories:g2}"));

    public bool FitsInMemory(int rung)
    {
        long margin = (long)(EstimateMargin * MemoryModel.EntryBytes * Nonzeros(rung));
        long needed = Plan(rung).PeakBytes + margin;
        return needed <= planner.LimitFor(needed);
    }

    /// <summary>In time, whatever the machine.</summary>
    public bool IsAffordable(int rung) => Nonzeros(rung) <= Math.Max(AffordableMatrix, AffordableRow * trajectories);

    /// <summary>To two significant digits; upwards, so that what was connected stays so.</summary>
    private static double RoundedUp(double value)
    {
        const double RoundingError = 1e-9;
        int exponent = (int)Math.Floor(Math.Log10(value)) - 1;
        double digits = Math.Ceiling((value / Math.Pow(10, exponent)) - RoundingError);
        return Parsed(Invariant($"{digits}e{exponent}"));
    }

    private static double Parsed(string digits) => double.Parse(digits, CultureInfo.InvariantCulture);

    /// <summary>Kept, since a later estimate may come from a larger sample and so differ.</summary>
    private AssemblyPlan Plan(int rung)
    {
        if (!plans.TryGetValue(rung, out AssemblyPlan? plan))
        {
            plan = planner.Smallest(Eps(rung));
            plans.Add(rung, plan);
        }

        return plan;
    }
}
