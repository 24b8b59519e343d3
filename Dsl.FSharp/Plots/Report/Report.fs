/// report.html: one file that holds its data, script and styles.
module internal SpaceTimeDsl.Report

open System.Text.RegularExpressions
open SpaceTimeDsl.Prose

/// At most this many eigenfunctions, and as many memberships, keep the file small.
let private mostFields: int = 28

/// The script's modules, each before its users.
let private modules: string list =
    [
        "data"
        "page"
        "flat-view"
        "space-view"
        "scatter"
        "viewer"
        "charts"
        "provenance"
        "main"
    ]

/// What the shown trajectories can be coloured by, besides their sets.
let private fields (sets: CoherentSets) (rows: int array) : (string * Json) list =
    let ofRows (values: float array) = Array.map (Array.get values) rows

    let eigenfunction (number: int) =
        ReportData.packedInOwnRange (ofRows (sets.Spectrum.Xi number))

    let shares (values: float array) =
        ReportData.packed 0.0 1.0 (ofRows values)

    let isSoft = sets.Core.Options.Method = Numerics.ClusterMethod.Seba
    let softSets = if isSoft then min mostFields sets.Sizes.Count else 0

    let firstXi = sets.Spectrum.Core.FirstVarying + 1

    [
        "firstEigenfunction", Json.count firstXi
        "eigenfunctions", Json.listOf eigenfunction [ firstXi .. min mostFields sets.Spectrum.Core.Count ]
        "firmness", shares (Array.ofSeq sets.Firmness)
        "memberships", Json.listOf (sets.Membership >> shares) [ 0 .. softSets - 1 ]
    ]

let private data (scene: Scene) (hidden: int list) (sets: CoherentSets) : Json =
    let labelled = Look.labelled sets
    let rows = ReportData.shownRows labelled

    Json.Object
        [
            "summary", Summary.ofSets [ "report.html" ] sets
            "total", Json.count labelled.Slices.Count
            "totalTimes", Json.count sets.Input.TimeCount
            yield! ReportData.trajectories scene hidden labelled rows
            yield! fields sets rows
            yield! ReportData.scenery scene labelled
        ]

/// The modules as one script, without their imports and exports.
let private script () : string =
    let sources = [ for name in modules -> Assets.text (name + ".js") ]
    Regex.Replace(lines sources, "^import .*\n|^export ", "", RegexOptions.Multiline)

let html (scene: Scene) (hidden: int list) (sets: CoherentSets) : string =
    // Escaping < keeps users' text from closing the element that holds the data, which goes in last.
    let json = (Json.formatWith false (data scene hidden sets)).Replace("<", "\\u003c")

    (Assets.text "report.html")
        .Replace("/*STYLES*/", Assets.text "report.css")
        .Replace("/*SCRIPT*/", script ())
        .Replace("/*DATA*/", json)
