/// Where a command's result goes: to a folder, if one was named, and to the terminal.
module internal SpaceTimeDsl.Cli.Output

open System.IO
open System.Runtime.CompilerServices
open SpaceTimeDsl.Formats
open SpaceTimeDsl

let hasFigures (invocation: Invocation) : bool =
    not (Invocation.has Flag.NoPlots invocation)

let purpose (invocation: Invocation) : Purpose =
    match Invocation.destination invocation with
    | None -> Purpose.Print
    | Some _ when hasFigures invocation || not (Invocation.exports invocation).IsEmpty -> Purpose.SaveEverySlice
    | Some _ -> Purpose.Save

/// Claims the folder of --out before the long work, so that a bad one is refused at once. Of several ranks, only the
/// one that will get the result has a folder.
let withFolder
    (terminal: Terminal)
    (invocation: Invocation)
    (claim: string -> ResultFolder)
    (work: ResultFolder option -> unit)
    : unit =
    match Invocation.destination invocation with
    | Some path when Gathering.receives terminal.Machine ->
        use folder = claim path
        work (Some folder)
    | _ -> work None

/// A function of its own, so that a run without figures never loads the drawing libraries.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let private addFigures (folder: ResultFolder) (sets: CoherentSets) : unit = Publishing.addFigures folder sets

/// Returns the summary.
let private save (terminal: Terminal) (invocation: Invocation) (sets: CoherentSets) (folder: ResultFolder) : string =
    Exporting.add folder (Invocation.exports invocation) sets

    if hasFigures invocation then
        addFigures folder sets

    let summary = commit folder sets
    Terminal.warn terminal (Exporting.warnings folder.Output.Names sets.Input)
    summary

let resultsAreIn (folder: ResultFolder) : string =
    "The results are in " + folder.Output.Folder

let private whereabouts (invocation: Invocation) (folder: ResultFolder option) : string =
    match folder with
    | Some saved when hasFigures invocation -> "The report is " + Path.Combine(saved.Output.Folder, "report.html")
    | Some saved -> resultsAreIn saved
    | None -> "Add --out DIR to keep the labels, with figures and a report."

let deliver (terminal: Terminal) (invocation: Invocation) (folder: ResultFolder option) (sets: CoherentSets) : unit =
    let savedSummary = Option.map (save terminal invocation sets) folder

    if Invocation.has Flag.Json invocation then
        Terminal.warn terminal sets.Warnings

        let summary =
            savedSummary
            |> Option.defaultWith (fun () -> Json.format (Summary.ofSets [] sets))

        terminal.Output.WriteLine summary
    else
        Terminal.print terminal sets.Headline
        Terminal.warn terminal sets.Warnings
        Terminal.print terminal [ whereabouts invocation folder ]
