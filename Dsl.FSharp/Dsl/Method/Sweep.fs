namespace SpaceTimeDsl

open System
open System.Collections.Generic
open SpaceTimeDsl.Prose

/// The spectrum of L, the density and the components against ε.
[<Sealed; StructuredFormatDisplay("{Description}")>]
type Sweep internal (trajectories: Trajectories, settings: DiffusionSettings, core: Numerics.EpsSweep) =
    static let shownEigenvalues = 6

    // Unless a boundary absorbs, the first eigenvalue is 0, and is left out.
    let firstShown, firstName =
        if settings.Operator.Boundary = Numerics.BoundaryRule.Absorbing then
            0, "first"
        else
            1, "second"

    let row (point: Numerics.SweepPoint) : string =
        let scale = invariant $"{point.Eps, 10:g6} {100.0 * point.Density, 8:g3}%%"
        let health = invariant $" {point.Components, 11} {point.Sensitivity, 12:F3}"
        let values = Array.ofSeq point.GeneratorEigenvalues
        let shown = values[firstShown .. firstShown + shownEigenvalues - 1]

        scale
        + health
        + String.Join(" ", [ for value in shown -> invariant $"{value, 9:g4}" ])

    static let listed (scales: float list) : string =
        if scales.IsEmpty then
            "none"
        else
            String.Join(", ", [ for eps in scales -> invariant $"{eps:g6}" ])

    static member internal Over(trajectories: Trajectories, settings: DiffusionSettings, scales: float seq) : Sweep =
        let core =
            Numerics.EpsSweep.Run(
                trajectories.Core,
                scales,
                settings.Operator,
                settings.Solving,
                trajectories.Execution
            )

        Sweep(trajectories, settings, core)

    /// From an eighth of the automatic ε to twice that ε.
    static member internal AroundChoice(trajectories: Trajectories, settings: DiffusionSettings) : Sweep =
        let chosen = (EpsRule.settle settings.Operator EpsRule.Automatic trajectories).Eps
        Sweep.Over(trajectories, settings, [ for factor in [ 0.125; 0.25; 0.5; 1.0; 2.0 ] -> factor * chosen ])

    /// The C# core's sweep.
    member _.Core: Numerics.EpsSweep = core

    member internal _.Settings: DiffusionSettings = settings

    /// The trajectories that were swept.
    member _.Trajectories: Trajectories = trajectories

    /// What was found at each ε, rising.
    member _.Points: IReadOnlyList<Numerics.SweepPoint> = core.Points

    /// The paper's first guide: the values of ε whose density is between 1% and 5%.
    member _.EpsInDensityRange: float list = List.ofSeq core.EpsInDensityRange

    /// The paper's second guide: the ε at which the spectrum of L is least sensitive.
    member _.SteadiestEps: float option = Option.ofNullable core.SteadiestEps

    member internal this.Headline: string list =
        [
            "         ε   density  components  sensitivity  eigenvalues of L, from the "
            + firstName
            yield! Seq.map row core.Points
            "ε with a density of 1–5%: " + listed this.EpsInDensityRange
            "ε with the least sensitive spectrum: "
            + listed (Option.toList this.SteadiestEps)
        ]

    /// A summary for people.
    member this.Description: string = described this.Headline trajectories.Warnings

    /// A summary for people.
    override this.ToString() : string = this.Description
