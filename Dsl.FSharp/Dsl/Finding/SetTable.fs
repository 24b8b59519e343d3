/// Found sets as a table for people, the best first.
module internal SpaceTimeDsl.SetTable

open System
open System.Collections.Generic
open System.Globalization
open SpaceTimeDsl.Prose

[<Literal>]
let private MostRows = 20

/// Beyond so many digits before or after the point, numbers are written with an exponent.
[<Literal>]
let private MostDigits = 8

[<Literal>]
let private KilometresPerDegree = 111.0

[<Literal>]
let private Unknown = "-"

type private Column =
    {
        Heading: string
        Unit: string
        Cells: string list
    }

let private column (heading: string) (unit: string) (cells: string list) : Column =
    {
        Heading = heading
        Unit = unit
        Cells = cells
    }

let private cell (format: string) (value: float) : string =
    if Double.IsFinite value then
        value.ToString(format, CultureInfo.InvariantCulture)
    else
        Unknown

/// The format that shows a number of this size to three digits, or to all that it has before the point.
let private formatFor (size: float) : string =
    let leading = if size > 0.0 then int (floor (log10 size)) else 0

    if abs leading >= MostDigits then
        "0.00e0"
    else
        invariant $"F{max 0 (2 - leading)}"

let private medianOfKnown (values: float list) : float =
    match values |> List.filter Double.IsFinite |> List.sort with
    | [] -> 0.0
    | sorted -> sorted[sorted.Length / 2]

/// All in one format, so that their points line up.
let private measures (values: float list) : string list =
    List.map (cell (formatFor (medianOfKnown values))) values

let private orNan (value: Nullable<float>) : float = value.GetValueOrDefault nan

/// Each set's first centre, to about a tenth of a usual radius.
let private centreColumns (meaning: Numerics.TrajectoryDescription) (sets: FoundSet list) : Column list =
    let radius = medianOfKnown (List.map (fun (set: FoundSet) -> set.Radius) sets)
    let isSphere = meaning.Geometry.IsSphere

    let format =
        formatFor (10.0 * (if isSphere then radius / KilometresPerDegree else radius))

    [
        for axis, name in Seq.indexed (nonNull<IReadOnlyList<string>> meaning.Coordinates) ->
            sets
            |> List.map (fun set -> cell format (set.Track[Formats.FoundTables.FirstPlaced set].Centre[axis]))
            |> column "first" (Numerics.MessageText.Printable name)
    ]

let private senseOf (set: FoundSet) : string =
    match Option.ofNullable set.IsCyclonic, Option.ofNullable set.Sense with
    | Some isCyclonic, _ -> Formats.FoundWords.Polarity isCyclonic
    | None, Some sense -> Formats.FoundWords.Of sense
    | None, None -> Unknown

let private identityColumns (sets: FoundSet list) : Column list =
    let parentOf (set: FoundSet) =
        if set.Parent.HasValue then
            invariant $"{set.Parent}"
        else
            Unknown

    [
        column "set" "" [ for set in sets -> invariant $"{set.Number}" ]
        column "kind" "" [ for set in sets -> Formats.FoundWords.Of set.Kind ]
        if sets |> List.exists _.Parent.HasValue then
            column "inside" "" (List.map parentOf sets)
        column "size" "" [ for set in sets -> invariant $"{set.Size:N0}" ]
        column "score" "" [ for set in sets -> cell "F2" set.Score ]
        column "contrast" "" [ for set in sets -> cell "F1" set.Contrast ]
    ]

let private motionColumns (found: Numerics.FoundSets) (sets: FoundSet list) : Column list =
    let length = defaultArg (Option.ofObj found.LengthUnit) ""
    let time = defaultArg (Option.ofObj found.TimeUnit) ""

    let speed =
        match length, time with
        | "", "" -> ""
        | _, "" -> length + "/time"
        | _ -> length + "/" + time

    [
        column "radius" length (measures [ for set in sets -> set.Radius ])
        column "drift" speed (measures [ for set in sets -> orNan set.DriftSpeed ])
        column "rotation" "" (List.map senseOf sets)
        column "period" time (measures [ for set in sets -> orNan set.RotationPeriod ])
        column "growth" "" [ for set in sets -> cell "F2" set.Growth ]
        column "survival" "" [ for set in sets -> cell "0%" set.Survival ]
    ]

let private layOut (columns: Column list) : string list =
    let aligned (each: Column) =
        let cells = each.Heading :: each.Unit :: each.Cells
        let width = cells |> List.map String.length |> List.max
        [ for text in cells -> text.PadLeft width ]

    [
        for row in List.transpose (List.map aligned columns) -> ("  " + String.Join("  ", row)).TrimEnd()
    ]

let private aboutUnits (found: Numerics.FoundSets) : string list =
    match Option.ofObj found.LengthUnit, Option.ofObj found.TimeUnit with
    | Some _, Some _ -> []
    | Some _, None -> [ "Drift and period are in the data's unit of time." ]
    | None, Some _ -> [ "Radius and drift are in the unit of the coordinates." ]
    | None, None ->
        [
            "Radius, drift and period are in the units of the coordinates and the times."
        ]

let private aboutRest (rest: FoundSet list) : string =
    let regions = rest |> List.filter (fun set -> set.Kind = SetKind.Region)

    invariant $"These are the {MostRows} best of {MostRows + rest.Length:N0} sets. Not shown: "
    + counted (rest.Length - regions.Length) "eddy" "eddies"
    + " and "
    + counted regions.Length "region" "regions"
    + ". The summary and sets.csv list them all."

/// The lines for one or more sets.
let lines (meaning: Numerics.TrajectoryDescription) (found: Numerics.FoundSets) : string list =
    let ranked = found.Sets |> Seq.sortByDescending _.Score |> List.ofSeq
    let shown, rest = List.splitAt (min MostRows ranked.Length) ranked

    [
        yield! layOut (identityColumns shown @ centreColumns meaning shown @ motionColumns found shown)
        yield! aboutUnits found
        if not rest.IsEmpty then
            aboutRest rest
    ]
