/// From flags to the files to read, or the flow to sample.
module internal SpaceTimeDsl.Cli.Input

open System.IO
open SpaceTimeDsl

/// For the help of every command that takes an input.
[<Literal>]
let Explanation =
    "INPUT is a file, one matrix file per coordinate, or a built-in flow: double-gyre, bickley-jet or abc."

let private flows: Flow list = [ Flow.doubleGyre; Flow.bickleyJet; Flow.abc ]

let private geometryFlags: string list = [ "--geometry"; "--period" ]

/// Which of some settings' flags were given.
let private givenAmong (flags: string list) (invocation: Invocation) : string list =
    invocation.Assignments
    |> List.map _.Setting.Flag
    |> List.filter (fun flag -> List.contains flag flags)

let private readOptions (invocation: Invocation) : Formats.ReadOptions =
    if (givenAmong geometryFlags invocation).Length > 1 then
        raise (InputException "--period and --geometry each choose a distance. Give only one of them.")

    ReadOption.toCore invocation.Assignments

let private flowChanges (invocation: Invocation) : (Flow -> Flow) list =
    [
        for flag in invocation.Flags do
            match flag with
            | Flag.Grid counts ->
                Flow.seededOnGrid [ for count in counts -> Numerics.WholeForm.ParseWord("--grid", count) ]
            | Flag.Times count -> Flow.sampledEvenly (Numerics.WholeForm.ParseWord("--times", count))
            | _ -> ()
    ]

/// The built-in flow of that name, sampled as the flags say.
let flow (invocation: Invocation) (name: string) : Flow =
    let geometry = Option.ofObj (readOptions invocation).Geometry

    let changes =
        flowChanges invocation @ List.map Flow.withGeometry (Option.toList geometry)

    let plain = Invocation.choice "FLOW" [ for each in flows -> each.Name, each ] name
    List.fold (fun changed change -> change changed) plain changes

let private flowSource (invocation: Invocation) (name: string) : DataSource =
    let fileFlags =
        List.except geometryFlags (List.ofArray Formats.ReadOptions.Settings.Flags)

    if not (givenAmong fileFlags invocation).IsEmpty then
        raise (
            InputException(
                name
                + " is a built-in flow, to which flags for files do not apply. Leave them out."
            )
        )

    DataSource.Flow(flow invocation name)

let private fileSource (invocation: Invocation) (paths: string list) : DataSource =
    if not (flowChanges invocation).IsEmpty then
        raise (InputException "--grid and --times apply only to a built-in flow. Leave them out for a file.")

    DataSource.Files(paths, readOptions invocation)

/// A built-in flow's name means the flow, so a file of that name is given as ./abc.
let source (invocation: Invocation) : DataSource =
    let flowNames = flows |> List.map _.Name
    let hint (name: string) = CommandLine.suggestion flowNames name

    match Invocation.inputs invocation with
    | [] ->
        let remedy =
            "Put a file, or double-gyre, bickley-jet or abc, straight after the command."

        raise (InputException("No input was given. " + remedy))
    | [ name ] when List.contains name flowNames -> flowSource invocation name
    | [ name ] when not (Path.Exists name) && hint name <> "" ->
        raise (InputException(name + " is neither a file nor a built-in flow." + hint name))
    | paths -> fileSource invocation paths
