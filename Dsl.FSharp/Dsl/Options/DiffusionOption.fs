namespace SpaceTimeDsl

open SpaceTimeDsl.Numerics

/// What defines the operator besides ε, and how its spectrum is solved.
[<NoComparison; NoEquality>]
type DiffusionOption =
    /// The paper's Q; the default.
    | ForwardBackward
    /// The paper's Q̃, which is cheaper. At 2ε it is close to Q at ε.
    | Simplified
    /// The density exponent α of the simplified operator; ½ by default.
    | Alpha of float
    /// Points are neighbours where d² ≤ cutoff·ε; 2 by default.
    | Cutoff of float
    /// The kernel's shape, as a function of d²/ε; Gaussian by default.
    | WithKernel of Kernel
    /// A symmetric distance of your own between two positions. Every pair is tried in every slice.
    | Distance of (float array -> float array -> float)
    /// A distance of your own that is never less than a multiple of the geometry's, so that far pairs are skipped.
    | DistanceAtLeast of multiple: float * distance: (float array -> float array -> float)
    /// A trajectory stays put in slices where it is missing. The paper's rule, and the default.
    | StayWhenMissing
    /// Each trajectory is averaged over only the slices where it was seen.
    | SkipMissing
    /// How many eigenpairs to find; 12 by default, and more if the sets need them.
    | Eigenpairs of int
    /// The largest residual allowed for an eigenpair; 1e-8 by default.
    | Tolerance of float
    /// Seeds the eigensolver's start and, unless `clusterWith` has its own, k-means; 0 by default.
    | Seed of int
    /// The walk stays among the trajectories that there are. The paper's rule, and the default.
    | ReflectingBoundary
    /// The walk ends at the open edge of each slice, and after a trajectory's last position.
    | AbsorbingBoundary
    /// Scales ε by the distance to this nearest neighbour, for data whose density varies widely.
    | Neighbours of int

/// What a list of `DiffusionOption` comes to.
[<NoComparison; NoEquality>]
type internal DiffusionSettings =
    {
        Operator: DiffusionOptions
        Solving: SpectrumOptions
    }

module internal DiffusionOption =
    let private ownDistance (lowerBound: float) (between: float array -> float array -> float) : CustomDistance =
        CustomDistance(DistanceFunction(fun first second -> between (first.ToArray()) (second.ToArray())), lowerBound)

    let assignment (option: DiffusionOption) : Assignment =
        match option with
        | ForwardBackward -> DiffusionOptions.OperatorSetting.To DiffusionOperator.ForwardBackward
        | Simplified -> DiffusionOptions.OperatorSetting.To DiffusionOperator.Simplified
        | Alpha exponent -> DiffusionOptions.AlphaSetting.To exponent
        | Cutoff cutoff -> DiffusionOptions.CutoffSetting.To cutoff
        | WithKernel shape -> DiffusionOptions.KernelSetting.To shape
        | Distance between -> DiffusionOptions.DistanceSetting.To(ownDistance 0.0 between)
        | DistanceAtLeast(multiple, between) -> DiffusionOptions.DistanceSetting.To(ownDistance multiple between)
        | StayWhenMissing -> DiffusionOptions.MissingSetting.To MissingRule.Stay
        | SkipMissing -> DiffusionOptions.MissingSetting.To MissingRule.Skip
        | Eigenpairs count -> SpectrumOptions.EigenpairsSetting.To count
        | Tolerance residual -> SpectrumOptions.ToleranceSetting.To residual
        | Seed seed -> SpectrumOptions.SeedSetting.To seed
        | ReflectingBoundary -> DiffusionOptions.BoundarySetting.To BoundaryRule.Reflecting
        | AbsorbingBoundary -> DiffusionOptions.BoundarySetting.To BoundaryRule.Absorbing
        | Neighbours count -> DiffusionOptions.NeighboursSetting.To(System.Nullable count)

module internal DiffusionSettings =
    let ofAssignments (assignments: Assignment list) : DiffusionSettings =
        {
            Operator = DiffusionOptions.Settings.Apply(DiffusionOptions(), assignments)
            Solving = SpectrumOptions.Settings.Apply(SpectrumOptions(), assignments)
        }

    let ofOptions (options: DiffusionOption list) : DiffusionSettings =
        ofAssignments (List.map DiffusionOption.assignment options)
