namespace SpaceTimeDsl

open System

/// What a result of any kind keeps of its input.
[<NoComparison; NoEquality>]
type internal ResultInput =
    {
        /// At all their times; or only the snapshots, in a result that was saved or gathered.
        Trajectories: Trajectories
        /// The slices of `Trajectories` that a saved result keeps.
        SnapshotTimes: int array
        /// Per trajectory, its positions among all the original times.
        TimesSeen: int array
        /// The number of the original times.
        TimeCount: int
        /// The hash of the whole input, where `Trajectories` can no longer give it.
        KnownHash: string option
        /// The command line that made the result, less the choices that a summary spells out. Empty for a script.
        Command: string list
    }

    member this.IsThinned: bool = this.Trajectories.TimeCount < this.TimeCount

    member this.Hash: string =
        match this.KnownHash with
        | Some hash -> hash
        | None -> this.Trajectories.Hash

/// What is to become of a result, which decides how much of its input must outlive the assembly.
[<RequireQualifiedAccess>]
type internal Purpose =
    | Print
    | Save
    /// Figures and exports show every slice.
    | SaveEverySlice

module internal ResultInput =
    [<Literal>]
    let private SnapshotPositions = 2_000_000

    [<Literal>]
    let private FewestSnapshots = 8

    [<Literal>]
    let private MostSnapshots = 64

    let ofTrajectories (trajectories: Trajectories) : ResultInput =
        let snapshots =
            Math.Clamp(SnapshotPositions / trajectories.Count, FewestSnapshots, MostSnapshots)

        {
            Trajectories = trajectories
            SnapshotTimes = Numerics.Thinning.Spread(trajectories.TimeCount, snapshots)
            TimesSeen = (trajectories.Core :> Numerics.ISliceSource).TimesSeen.ToArray()
            TimeCount = trajectories.TimeCount
            KnownHash = None
            Command = []
        }

    /// For the only holder of the trajectories, who has chosen ε and will not read them again. Unless the purpose needs
    /// every slice, the next assembly may free all but the snapshots as it passes them, so that Q takes their place.
    let handOver (purpose: Purpose) (input: ResultInput) : ResultInput =
        let owned = input.Trajectories

        let forOnePass (hash: string option) =
            { input with
                Trajectories = Trajectories(owned.Core.HandOver input.SnapshotTimes, owned.Origin, owned.Execution)
                KnownHash = hash
            }

        match purpose with
        | Purpose.Print -> forOnePass None
        | Purpose.Save -> forOnePass (Some input.Hash)
        | Purpose.SaveEverySlice -> input

    /// A copy of the slices that a saved result keeps.
    let snapshots (input: ResultInput) : Numerics.Trajectories =
        Numerics.Thinning.Slices(input.Trajectories.Core, input.SnapshotTimes, input.Trajectories.Execution)
