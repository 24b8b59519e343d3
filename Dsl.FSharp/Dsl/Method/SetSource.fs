namespace SpaceTimeDsl

open SpaceTimeDsl.Numerics
open SpaceTimeDsl

/// What is left of a `Diffusion` in a result that was saved or gathered.
[<Sealed>]
type internal RecordedDiffusion
    (
        operator: DiffusionOptions,
        spectrum: Timed<Numerics.Spectrum>,
        transcript: Transcript,
        rebuildFrom: Trajectories option
    ) =
    let assemble (snapshots: Trajectories) =
        TransitionMatrix.Assemble(snapshots.Core, spectrum.Value.Eps, operator, snapshots.Execution)

    let matrix = lazy (Option.map assemble rebuildFrom)

    member _.Operator: DiffusionOptions = operator

    member _.Spectrum: Timed<Numerics.Spectrum> = spectrum

    member _.Transcript: Transcript = transcript

    /// The operator of the snapshots, built when first needed. None if that would take the user's own code.
    member _.Matrix: TransitionMatrix option = matrix.Value

/// The operator and the eigenpairs that sets are found from.
[<RequireQualifiedAccess; NoComparison; NoEquality>]
type internal SetSource =
    | Live of Diffusion
    | Recorded of RecordedDiffusion

    member this.Settings: DiffusionSettings =
        match this with
        | Live diffusion -> diffusion.Settings
        | Recorded recorded ->
            {
                Operator = recorded.Operator
                Solving = recorded.Spectrum.Value.Options
            }

    member this.Spectra: ISpectrumSource =
        match this with
        | Live diffusion -> diffusion.Solver
        | Recorded recorded -> FixedSpectrum recorded.Spectrum

    member this.Matrix: TransitionMatrix option =
        match this with
        | Live diffusion -> Some diffusion.Core
        | Recorded recorded -> recorded.Matrix

    /// About the input and the operator.
    member this.Headline: string list =
        match this with
        | Live diffusion -> Prose.invariant $"{diffusion.Trajectories.Core}" :: diffusion.Headline
        | Recorded recorded -> recorded.Transcript.Headline

    /// About the input and the operator.
    member this.Warnings: string list =
        match this with
        | Live diffusion -> diffusion.Warnings
        | Recorded recorded -> recorded.Transcript.Warnings

    /// The earlier method is that of the sets being replaced, unless a method was named for the new ones.
    member this.EvidenceWith(input: ResultInput, earlierMethod: ClusterMethod option) : Evidence =
        let isEpsChosen =
            match this with
            | Live diffusion -> diffusion.Choice.IsSome
            | Recorded _ -> false

        Evidence(
            input.Trajectories.Core,
            input.SnapshotTimes,
            input.TimesSeen,
            input.TimeCount,
            this.Settings.Operator,
            this.Warnings,
            IsEpsChosen = isEpsChosen,
            EarlierMethod = Option.toNullable earlierMethod
        )
