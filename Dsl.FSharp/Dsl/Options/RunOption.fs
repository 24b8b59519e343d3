namespace SpaceTimeDsl

open System
open System.Threading

/// How the long steps run. These settings pass down the pipeline, and do not change a result. Only a lack
/// of memory narrows the automatic choices of ε and of the number of sets, which then warn of it.
[<NoComparison; NoEquality>]
type RunOption =
    /// The most threads to use; every core by default.
    | Threads of int
    /// The most bytes that a job may take; by default, what is free.
    | MemoryLimit of bytes: int64
    /// Called as each stage advances.
    | Progress of (StageProgress -> unit)
    /// Stops the work with an OperationCanceledException.
    | Cancellation of CancellationToken

module internal RunOption =
    type private Core = Numerics.Execution

    let assignment (option: RunOption) : Numerics.Assignment =
        match option with
        | Threads count -> Core.ThreadsSetting.To count
        | MemoryLimit bytes -> Core.MemoryLimitSetting.To(Nullable bytes)
        | Cancellation token -> Core.CancellationSetting.To token
        | Progress report ->
            Core.ProgressSetting.To
                { new IProgress<StageProgress> with
                    member _.Report value = report value
                }

    let applyTo (execution: Numerics.Execution) (options: RunOption list) : Numerics.Execution =
        Core.Settings.Apply(execution, List.map assignment options)
