using System.Globalization;

namespace SpaceTimeDsl.Numerics;

/// <summary>An ε chosen from the data, and why.</summary>
public sealed class EpsChoice
{
    /// <summary>Per slice: fewer make the kernel noisy, and more cost time for little gain.</summary>
    private const int FewestNeighbours = 6,
        MostNeighbours = 24;

    /// <summary>A matrix may have the larger of this many entries per row, and this many in all.</summary>
    private const double AffordableRow = 300,
        AffordableMatrix = 3e7;

    /// <summary>Sparse data may go this many rungs further, up to this density, to hold together; and then a few more to settle.</summary>
    private const int RungsToConnect = 10,
        RungsToSettle = 3;
    private const double DensityToConnect = 0.25;

    /// <summary>Trials see a tenth of the slices, but at least this many, and at least this many positions.</summary>
    private const int FewestTrialSlices = 8,
        FewestTrialPositions = 60_000;

    private static readonly double Rung = Math.Sqrt(2);

    internal EpsChoice(double eps, string reason, EpsSweep trials) => (Eps, Reason, Trials) = (eps, reason, trials);

    /// <summary>The chosen scale, to two significant digits.</summary>
    public double Eps { get; }

    /// <summary>Why, in a few sentences.</summary>
    public string Reason { get; }

    /// <summary>
    /// The trial runs behind it, if any were needed. They use the simplified operator on a share of the slices, and
    /// carry the density estimated for the real operator.
    /// </summary>
    public EpsSweep Trials { get; }

    /// <summary>
    /// Walks a ladder of ε from six neighbours per slice upwards. Of the affordable rungs with a density of 1–5%, or
    /// else the nearest that hold the data together, it takes the one where the spectrum of L is least sensitive.
    /// </summary>
    public static EpsChoice For(
        Trajectories trajectories,
        DiffusionOptions? options = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(trajectories);
        (options, execution) = (options ?? new(), execution ?? Execution.Default);
        execution.Report(Stage.Tune, 0);
        double[] scales = Array.ConvertAll(
            NeighbourScale.SquaredDistances(trajectories, MostNeighbours, options.Distance, new Workers(execution)),
            squared => Math.Clamp(squared / options.Cutoff, 1e-280, 1e280)
        );
        if (scales.Length == 0)
        {
            throw new InputException(
                "No ε can be chosen, because no two trajectories are ever seen at the same time in different places. Check that they share their times, or give ε yourself."
            );
        }

        EpsChoice choice = new Search(trajectories, options, execution, scales).Choose();
        execution.Report(Stage.Tune, 1);
        return choice;
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"ε = {Eps:g6}. {Reason}");

    /// <summary>Upwards, so that what was connected stays so.</summary>
    private static double TwoDigits(double value)
    {
        int exponent = (int)Math.Floor(Math.Log10(value)) - 1;
        return double.Parse(
            Invariant($"{Math.Ceiling((value / Math.Pow(10, exponent)) - 1e-9)}e{exponent}"),
            CultureInfo.InvariantCulture
        );
    }

    /// <param name="data">The trajectories.</param>
    /// <param name="options">The real operator.</param>
    /// <param name="execution">How trials run, and the memory limit.</param>
    /// <param name="scales">At index n − 1, the ε that gives a typical position n neighbours.</param>
    private sealed class Search(Trajectories data, DiffusionOptions options, Execution execution, double[] scales)
    {
        private readonly Func<double, bool, AssemblyPlan> estimate = AssemblyPlan.Estimator(data, options, execution);
        private readonly Dictionary<int, AssemblyPlan> plans = [];

        public EpsChoice Choose()
        {
            if (!Fits(0))
                return ForMemory();
            int top = 0;
            while (At(top + 1) <= scales[^1] && Density(top + 1) <= EpsSweep.MostDensity && IsAffordable(top + 1))
                top++;
            if (Density(top) < EpsSweep.LeastDensity && Density(top + 1) <= EpsSweep.MostDensity)
            {
                return Explained(
                    top,
                    "With so many trajectories a density of 1% would only cost time, so the number of neighbours decided.",
                    []
                );
            }

            int bottom = Enumerable
                .Range(0, top + 1)
                .FirstOrDefault(rung => Density(rung) >= EpsSweep.LeastDensity, top);
            List<SweepPoint> trials = Trials(bottom, top);
            int firstHolding = bottom + trials.FindIndex(trial => trial.HoldsTogether);
            if (firstHolding < bottom)
            {
                return Explained(
                    top,
                    "No reasonable ε joins the data into one component, so the density and the number of neighbours decided.",
                    trials
                );
            }

            // A stray pair or triple would take a set of its own, so values that join more of them come first.
            SweepPoint best = new EpsSweep(trials)
                .Points.Where(trial => trial.HoldsTogether)
                .MinBy(trial => (trial.Groups, trial.Sensitivity ?? double.MaxValue))!;
            int chosen = bottom + trials.FindIndex(trial => trial.Eps == best.Eps);
            string range =
                firstHolding > top
                    ? Invariant(
                        $"The data falls apart below ε = {At(firstHolding):g2}. Among the values just above that"
                    )
                : Density(chosen) > EpsSweep.MostDensity
                    ? "A density of 5% would leave too few neighbours. Among the smallest values that give enough"
                : "Among the values with a density of 1–5% and a sound number of neighbours";
            return Explained(
                chosen,
                trials.Count(trial => trial.HoldsTogether) > 1
                    ? $"{range}, the spectrum of L is least sensitive here."
                    : $"{range}, this is the only one.",
                trials
            );
        }

        /// <summary>Tries the rungs in the range, and goes on above it while the data is sparse or has only just come together.</summary>
        private List<SweepPoint> Trials(int bottom, int top)
        {
            double positionsPerSlice = (double)data.PositionCount / data.TimeCount;
            int slices = (int)
                Math.Min(
                    data.TimeCount,
                    Math.Max(Math.Max(FewestTrialSlices, data.TimeCount / 10), FewestTrialPositions / positionsPerSlice)
                );
            Trajectories thinned = data.Slices(Thinning.Spread(data.TimeCount, slices), execution);

            // The simplified operator has the same components, and skipping keeps short-lived trajectories out of the spectrum.
            DiffusionOptions cheap = options with
            {
                Operator = DiffusionOperator.Simplified,
                Missing = MissingRule.Skip,
            };
            var rough = new SpectrumOptions { Eigenpairs = 10, Tolerance = 1e-4 };
            List<SweepPoint> trials = [];
            bool NeedsMore(int rung, int holding) =>
                holding == 0
                    ? rung <= top + RungsToConnect
                    : holding < RungsToSettle && (top == 0 || !trials[top - bottom].HoldsTogether || holding == 1);
            for (int rung = bottom, holding = 0; ; rung++)
            {
                if (
                    rung > top
                    && !(
                        NeedsMore(rung, holding)
                        && (rung <= 1 || Density(rung) <= Math.Max(DensityToConnect, 2 * Density(0)))
                        && IsAffordable(rung)
                    )
                )
                {
                    return trials;
                }

                execution.Report(Stage.Tune, (rung - bottom + 1.0) / (Math.Max(rung, top) - bottom + 3));
                SweepPoint trial = EpsSweep.Measure(
                    thinned,
                    At(rung),
                    cheap,
                    rough,
                    execution with
                    {
                        Progress = null,
                    },
                    solveIfApart: false
                );
                trials.Add(trial with { Density = Density(rung), Nonzeros = (long)Plan(rung).Nonzeros });
                holding += trial.HoldsTogether ? 1 : 0;
            }
        }

        /// <summary>Goes down to two neighbours at most; below that, assembly's own refusal says more.</summary>
        private EpsChoice ForMemory()
        {
            int rung = 0;
            while (!Fits(rung) && At(rung - 1) >= scales[1])
                rung--;
            return Explained(rung, "A larger ε would be better, but would not fit in memory.", []);
        }

        private EpsChoice Explained(int rung, string why, List<SweepPoint> trials)
        {
            int neighbours = scales.Count(scale => scale <= At(rung));
            string count =
                neighbours < MostNeighbours ? Invariant($"about {neighbours}") : Invariant($"{MostNeighbours} or more");
            return new(
                At(rung),
                Invariant(
                    $"{why} A typical position has {count} neighbours, and the density is about {100 * Density(rung):0.###}%."
                ),
                new EpsSweep(trials)
            );
        }

        private double At(int rung) => TwoDigits(scales[FewestNeighbours - 1] * Math.Pow(Rung, rung));

        private AssemblyPlan Plan(int rung) =>
            plans.TryGetValue(rung, out AssemblyPlan? plan) ? plan : plans[rung] = estimate(At(rung), true);

        private double Density(int rung) =>
            double.Parse(
                Invariant($"{Plan(rung).Nonzeros / data.Count / data.Count:g2}"),
                CultureInfo.InvariantCulture
            );

        private bool IsAffordable(int rung) =>
            Plan(rung).Nonzeros <= Math.Max(AffordableMatrix, AffordableRow * data.Count) && Fits(rung);

        /// <summary>With a margin for the estimate's error.</summary>
        private bool Fits(int rung)
        {
            long needed = Plan(rung).PeakBytes + (long)(0.2 * 12 * Plan(rung).Nonzeros);
            return needed <= AssemblyPlan.LimitFor(data, needed, execution);
        }
    }
}
