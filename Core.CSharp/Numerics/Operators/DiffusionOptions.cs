namespace SpaceTimeDsl.Numerics;

/// <summary>Which of the paper's two space-time matrices to build.</summary>
public enum DiffusionOperator
{
    /// <summary>Q: the mean over time of PᵀP with its rows normalised.</summary>
    ForwardBackward,

    /// <summary>Q̃: the mean over time of plain diffusion maps. Cheaper; at 2ε it is close to Q at ε.</summary>
    Simplified,
}

/// <summary>What a trajectory does in a time slice where its position is missing.</summary>
public enum MissingRule
{
    /// <summary>The paper's rule: its row of that slice is the identity.</summary>
    Stay,

    /// <summary>Its row is averaged over only the slices in which it was seen.</summary>
    Skip,
}

/// <summary>What becomes of the walk where the data ends.</summary>
public enum BoundaryRule
{
    /// <summary>The paper's rule: it stays among the trajectories that there are.</summary>
    Reflecting,

    /// <summary>
    /// It ends at the open edge of each slice, and after a trajectory's last position. Then no eigenvalue need be 1.
    /// </summary>
    Absorbing,
}

/// <summary>Everything besides ε that defines the transition matrix.</summary>
public sealed record DiffusionOptions
{
    /// <summary>Grid seeds put pairs exactly on the cutoff; this slack keeps rounding from deciding.</summary>
    private const double CutoffSlack = 1e-9;

    internal static readonly ChoiceForm Operators = new(
        new("forward-backward", DiffusionOperator.ForwardBackward),
        new("simplified", DiffusionOperator.Simplified)
    );

    /// <summary>Forward-backward by default.</summary>
    public DiffusionOperator Operator
    {
        get;
        init => field = Operators.Offers(value) ? value : throw new InputException($"There is no operator {value}.");
    }

    internal static readonly Setting<DiffusionOptions, DiffusionOperator> OperatorSetting = new(
        "operator",
        Operators,
        options => options.Operator,
        (options, value) => options with { Operator = value }
    )
    {
        Help = "{choices}",
    };

    /// <summary>The matrix that the chosen operator stands for.</summary>
    internal SpaceTimeDiffusionMap NewMap() =>
        Operator switch
        {
            DiffusionOperator.ForwardBackward => new ForwardBackwardDiffusionMap(),
            DiffusionOperator.Simplified => new SimplifiedDiffusionMap(Alpha),
            _ => throw new System.Diagnostics.UnreachableException(),
        };

    /// <summary>The density exponent α of the simplified operator, from 0 to 1; ½ by default.</summary>
    public double Alpha
    {
        get;
        init => field = Bounds.Require(value, value is >= 0 and <= 1, "α", "between 0 and 1.");
    } = 0.5;

    internal static readonly Setting<DiffusionOptions, double> AlphaSetting = new(
        "alpha",
        new NumberForm(),
        options => options.Alpha,
        (options, value) => options with { Alpha = value }
    )
    {
        Help = "the simplified operator's density exponent, from 0 to 1 (default {default})",
        Requires = new(
            options => options.Operator == DiffusionOperator.Simplified,
            "α belongs to the simplified operator. Choose that operator too, or leave α out."
        ),
    };

    /// <summary>
    /// The cutoff r: points are neighbours where d² ≤ r·ε. At most 300, so that no weight underflows; 2 by default.
    /// </summary>
    public double Cutoff
    {
        get;
        init =>
            field = Bounds.Require(
                value,
                value is >= 1e-6 and <= 300,
                "The cutoff",
                "between 1e-6 and 300. The paper uses 2."
            );
    } = 2;

    internal static readonly Setting<DiffusionOptions, double> CutoffSetting = new(
        "cutoff",
        new NumberForm(),
        options => options.Cutoff,
        (options, value) => options with { Cutoff = value }
    )
    {
        Help = "neighbours are within d² ≤ R·ε (default {default})",
    };

    private static readonly ChoiceForm MissingRules = new(new("stay", MissingRule.Stay), new("skip", MissingRule.Skip));

    /// <summary>Stay by default.</summary>
    public MissingRule Missing
    {
        get;
        init =>
            field = MissingRules.Offers(value)
                ? value
                : throw new InputException($"There is no rule {value} for missing positions.");
    }

    internal static readonly Setting<DiffusionOptions, MissingRule> MissingSetting = new(
        "missing",
        MissingRules,
        options => options.Missing,
        (options, value) => options with { Missing = value }
    )
    {
        Help = "{choices}: what a trajectory does while it is unseen",
    };

    /// <summary>The kernel's shape; Gaussian by default.</summary>
    public Kernel Kernel
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = Kernel.Gaussian;

    internal static readonly Setting<DiffusionOptions, Kernel> KernelSetting = new(
        "kernel",
        new KernelForm(),
        options => options.Kernel,
        (options, value) => options with { Kernel = value }
    )
    {
        Help = KernelForm.Help,
    };

    /// <summary>A distance to use in place of the trajectories' geometry.</summary>
    public CustomDistance? Distance { get; init; }

    internal static readonly Setting<DiffusionOptions, CustomDistance?> DistanceSetting = new(
        "customDistance",
        new OwnCodeForm(),
        options => options.Distance,
        (options, value) => options with { Distance = value }
    );

    private static readonly ChoiceForm BoundaryRules = new(
        new("reflecting", BoundaryRule.Reflecting),
        new("absorbing", BoundaryRule.Absorbing)
    );

    /// <summary>Reflecting by default.</summary>
    public BoundaryRule Boundary
    {
        get;
        init =>
            field = BoundaryRules.Offers(value) ? value : throw new InputException($"There is no boundary {value}.");
    }

    internal static readonly Setting<DiffusionOptions, BoundaryRule> BoundarySetting = new(
        "boundary",
        BoundaryRules,
        options => options.Boundary,
        (options, value) => options with { Boundary = value }
    )
    {
        Help = "{choices}: whether the walk ends at the data's edge and where a trajectory is lost",
    };

    /// <summary>
    /// Makes the bandwidth local: εᵢⱼ = ε·ρᵢρⱼ, where ρ is the distance to this nearest neighbour over its geometric
    /// mean in the data. By default one ε serves everywhere.
    /// </summary>
    public int? Neighbours
    {
        get;
        init => field = value is int count ? Bounds.AtLeastOne(count, "The number of neighbours") : null;
    }

    internal static readonly Setting<DiffusionOptions, int?> NeighboursSetting = new(
        "neighbours",
        new WholeForm(),
        options => options.Neighbours,
        (options, value) => options with { Neighbours = value }
    )
    {
        Help = "scale ε by the distance to the Kth nearest neighbour, where density varies widely; try 12",
    };

    /// <summary>
    /// That geometric mean, once it is measured. It is recorded, so that some of the slices have the kernel of all.
    /// </summary>
    internal double? NeighbourDistance { get; init; }

    private static readonly Setting<DiffusionOptions, double?> NeighbourDistanceSetting = new(
        "neighbourDistance",
        new NumberForm(),
        options => options.NeighbourDistance,
        (options, value) => options with { NeighbourDistance = value }
    );

    internal static readonly SettingTable<DiffusionOptions> Settings = new(
        OperatorSetting,
        AlphaSetting,
        CutoffSetting,
        MissingSetting,
        KernelSetting,
        DistanceSetting,
        BoundarySetting,
        NeighboursSetting,
        NeighbourDistanceSetting
    );

    /// <summary>Null if one ε serves everywhere. The options must have been settled.</summary>
    internal LocalScale? LocalScale => Neighbours is int count ? new(count, NeighbourDistance!.Value) : null;

    /// <summary>Checks the options against each other, and measures on the data what they still lack.</summary>
    internal DiffusionOptions SettledFor(ISliceSource source, Execution execution)
    {
        if (Distance is not null && (Neighbours is not null || Boundary == BoundaryRule.Absorbing))
        {
            string feature = Neighbours is null ? "An absorbing boundary" : "A bandwidth from neighbours";
            throw new InputException(
                $"{feature} needs nearest neighbours, which are found by the geometry and not by a distance of your "
                    + "own. Leave one of the two out, or transform the coordinates so that a geometry fits them."
            );
        }

        if (Neighbours is not int count || NeighbourDistance is not null)
            return this;
        var measured = LocalScale.Measure(source, count, new Workers(execution));
        return this with { NeighbourDistance = measured.TypicalDistance };
    }

    /// <summary>How far neighbours reach: √(r·ε); with local bandwidths, where the density is typical.</summary>
    internal double Radius(double eps) => Math.Sqrt(Cutoff * eps);

    internal double SquaredRadius(double eps) => Cutoff * eps * (1 + CutoffSlack);

    internal double SquaredSearchRadius(double eps) =>
        Distance?.SquaredSearchRadius(SquaredRadius(eps)) ?? SquaredRadius(eps);

    internal static void RequireUsable(double eps) =>
        Bounds.Require(
            eps,
            eps is >= 1e-290 and <= 1e290,
            "ε",
            "a positive number between 1e-290 and 1e290. "
                + "Start near the squared distance between neighbouring trajectories."
        );
}
