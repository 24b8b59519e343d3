/// The JSON that describes found sets. Its keys are a promise to users.
module internal SpaceTimeDsl.FoundSummary

open System
open SpaceTimeDsl.Formats

let private known<'T when 'T: struct and 'T :> ValueType and 'T: (new: unit -> 'T)>
    (item: 'T -> Json)
    (value: Nullable<'T>)
    : Json =
    Json.optional item (Option.ofNullable value)

let private ofSet (set: FoundSet) : Json =
    Json.Object
        [
            "number", Json.count set.Number
            "kind", Json.Text(FoundWords.Of set.Kind)
            "parent", known Json.count set.Parent
            "size", Json.count set.Size
            "score", Json.Number set.Score
            "contrast", Json.Number set.Contrast
            "radius", Json.Number set.Radius
            "driftSpeed", known Json.Number set.DriftSpeed
            "sense", known (fun (sense: RotationSense) -> Json.Text(FoundWords.Of sense)) set.Sense
            "polarity", known (FoundWords.Polarity >> Json.Text) set.IsCyclonic
            "rotationPeriod", known Json.Number set.RotationPeriod
            "growth", Json.Number set.Growth
            "survival", Json.Number set.Survival
            "centres", Json.List [ for place in set.Track -> Json.listOf Json.Number place.Centre ]
            "radii", Json.List [ for place in set.Track -> Json.Number place.Radius ]
        ]

let private ofAbsence (absence: Numerics.Absence) : Json =
    Json.Object
        [
            "reason", Json.Text(FoundWords.Of absence.Reason)
            "explanation", Json.Text absence.Explanation
        ]

let private fields (found: FoundSets) : (string * Json) list =
    [
        "method", Json.Text "find"
        "timesSearched", Json.count found.Core.TimesSearched
        "clusters", Json.count found.Sizes.Count
        "clusterSizes", Json.listOf Json.count found.Sizes
        "unassigned", Json.count (found.Labels.Count - Seq.sum found.Sizes)
        "absence", Json.optional ofAbsence found.Absence
        "lengthUnit", Json.optional Json.Text (Option.ofObj found.Core.LengthUnit)
        "timeUnit", Json.optional Json.Text (Option.ofObj found.Core.TimeUnit)
        "trackTimes", Json.listOf (InputSummary.time found.Trajectories.Core) found.Core.Times
        "sets", Json.listOf ofSet found.Sets
    ]

/// The files are those of the saved result, if there is one.
let ofSets (files: string list) (found: FoundSets) : Json =
    let own =
        {
            Fields = fields found
            StageSeconds = [ "find", found.Seconds ]
            AllWarnings = found.Warnings @ Exporting.warnings files found.Input
            ChoiceFlags = []
        }

    ResultSummary.compose files found.Input found.Transcript own
