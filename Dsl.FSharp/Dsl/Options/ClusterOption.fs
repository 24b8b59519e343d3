namespace SpaceTimeDsl

open SpaceTimeDsl.Numerics

/// How eigenvectors become sets.
[<NoComparison>]
type ClusterOption =
    /// The paper's method, which gives every trajectory a set; the default.
    | KMeans
    /// Sparse eigenbasis approximation: soft memberships, and a background that is labelled −1.
    | Seba
    /// For SEBA, the membership that a trajectory must exceed to be assigned; 0.5 by default.
    | Threshold of float
    /// For k-means, the number of independent starts; 10 by default.
    | Restarts of int
    /// Seeds the starts.
    | ClusterSeed of int

module internal ClusterOption =
    let assignment (option: ClusterOption) : Assignment =
        match option with
        | KMeans -> ClusterOptions.MethodSetting.To ClusterMethod.KMeans
        | Seba -> ClusterOptions.MethodSetting.To ClusterMethod.Seba
        | Threshold membership -> ClusterOptions.ThresholdSetting.To membership
        | Restarts count -> ClusterOptions.RestartsSetting.To count
        | ClusterSeed seed -> ClusterOptions.SeedSetting.To seed

    /// K-means takes the eigensolver's seed, unless it is assigned its own.
    let toCore (solving: SpectrumOptions) (assignments: Assignment list) : ClusterOptions =
        ClusterOptions.Settings.Apply(ClusterOptions(Seed = solving.Seed), assignments)
