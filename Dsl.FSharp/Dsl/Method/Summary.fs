/// The JSON that describes a result. Its keys are a promise to users.
module internal SpaceTimeDsl.Summary

open SpaceTimeDsl.Numerics
open SpaceTimeDsl

let private sweepPoint (point: SweepPoint) : Json =
    Json.Object
        [
            "eps", Json.Number point.Eps
            "nonzeros", Json.Whole point.Nonzeros
            "density", Json.Number point.Density
            "components", Json.count point.Components
            "sensitivity", Json.optional Json.Number (Option.ofNullable point.Sensitivity)
            "generatorEigenvalues", Json.listOf Json.Number point.GeneratorEigenvalues
        ]

let private epsChoice (choice: Timed<EpsChoice>) : Json =
    Json.Object
        [
            "reason", Json.Text choice.Value.Reason
            "trials", Json.listOf sweepPoint choice.Value.Trials.Points
        ]

let private diffusionFields (diffusion: Diffusion) : (string * Json) list =
    let matrix = diffusion.Core

    [
        "eps", Json.Number matrix.Eps
        "epsChoice", Json.optional epsChoice diffusion.Choice
        "radius", Json.Number diffusion.Radius
        "radiusKm", Json.optional Json.Number diffusion.RadiusKm
        yield! Json.settings DiffusionOptions.Settings matrix.SettledOptions
        yield! Json.settings Execution.Settings diffusion.Trajectories.Execution
        "nonzeros", Json.Whole matrix.Nonzeros
        "density", Json.Number matrix.Density
        "components", Json.count diffusion.Components
        "isolated", Json.count matrix.IsolatedCount
        "estimatedPeakBytes", Json.Whole matrix.EstimatedPeakBytes
    ]

/// The part of a summary that is about the input and the operator.
let transcript (source: SetSource) : Transcript =
    match source with
    | SetSource.Recorded recorded -> recorded.Transcript
    | SetSource.Live diffusion ->
        {
            Facts = InputSummary.fields diffusion.Trajectories @ diffusionFields diffusion
            Seconds =
                [
                    "read", diffusion.Trajectories.Origin.Seconds
                    for choice in Option.toList diffusion.Choice do
                        "tune", choice.Seconds
                    "assemble", diffusion.Seconds
                ]
            Headline = source.Headline
            Warnings = source.Warnings
        }

let private gap (found: SpectralGap) : Json =
    let candidate (each: GapCandidate) =
        Json.Object
            [
                "count", Json.count each.Count
                "ratio", Json.Number each.Ratio
                "clear", Json.Flag each.IsClear
            ]

    Json.Object
        [
            "count", Json.count found.Count
            "clear", Json.Flag found.IsClear
            "candidates", Json.listOf candidate found.Candidates
        ]

let private spectrumFields (spectrum: Numerics.Spectrum) : (string * Json) list =
    [
        yield! Json.settings SpectrumOptions.Settings spectrum.Options
        "eigenvalues", Json.listOf Json.Number spectrum.Eigenvalues
        "imaginaryParts", Json.listOf Json.Number spectrum.ImaginaryParts
        "generatorEigenvalues", Json.listOf Json.Number spectrum.GeneratorEigenvalues
        "residuals", Json.listOf Json.Number spectrum.Residuals
        "products", Json.count spectrum.Products
        "gap", gap spectrum.Gap
    ]

let private setFields (sets: CoherentSets) : (string * Json) list =
    let times, leakage = sets.LeakageOverTime

    [
        "clusters", Json.count sets.Sizes.Count
        "clustersChosen", Json.Flag sets.Verdict.IsCountChosen
        yield! Json.settings ClusterOptions.Settings sets.Core.Options
        "clusterSizes", Json.listOf Json.count sets.Sizes
        "unassigned", Json.count (sets.Labels.Count - Seq.sum sets.Sizes)
        "retention", Json.listOf Json.Number sets.Retention
        "retentionIsEstimate", Json.Flag sets.MeasuredRetention.IsEstimate
        "leakage", Json.listOf Json.Number sets.Leakage
        "leakageTimes", Json.listOf Json.Number times
        "leakageOverTime", Json.listOf (Json.listOf Json.Number) leakage
        "firmness", Json.listOf Json.Number sets.MeanFirmness
    ]

/// The flags that spell out the scale and the sets, however they were given or chosen.
let private choiceFlags (sets: CoherentSets) : string list =
    [
        yield! [ "--eps"; Prose.invariant $"{sets.Spectrum.Core.Eps}" ]
        // A count that is given would leave the strays in the sets.
        if not sets.Verdict.Ruling.HasSetAside then
            yield! [ "--clusters"; Prose.invariant $"{sets.Sizes.Count}" ]
        yield! ClusterOptions.Settings.Spell sets.Core.Options
    ]

/// The files are those of the saved result, if there is one.
let ofSets (files: string list) (sets: CoherentSets) : Json =
    let own =
        {
            Fields = spectrumFields sets.Spectrum.Core @ setFields sets
            StageSeconds =
                [
                    "eigenpairs", sets.Verdict.Solved.Seconds
                    "cluster", sets.Verdict.Found.Seconds
                ]
            AllWarnings = sets.Warnings @ Exporting.warnings files sets.Input
            ChoiceFlags = choiceFlags sets
        }

    ResultSummary.compose files sets.Input (transcript sets.Source) own

let ofSweep (files: string list) (sweep: Sweep) : Json =
    Json.Object
        [
            yield! InputSummary.fields sweep.Trajectories
            yield! Json.settings DiffusionOptions.Settings sweep.Settings.Operator
            yield! Json.settings SpectrumOptions.Settings sweep.Settings.Solving
            "points", Json.listOf sweepPoint sweep.Points
            "epsInDensityRange", Json.listOf Json.Number sweep.EpsInDensityRange
            "steadiestEps", Json.optional Json.Number sweep.SteadiestEps
            "warnings", Json.listOf Json.Text sweep.Trajectories.Warnings
            "files", Json.listOf Json.Text files
        ]
