/// `spacetime sweep`: the paper's two guides to ε.
module internal SpaceTimeDsl.Cli.SweepCommand

open SpaceTimeDsl

let syntax: CommandLine.Syntax =
    {
        Name = "sweep"
        Synopsis = "INPUT... [--eps E...] [--out DIR]"
        Purpose = Prose.lines [ "Show the spectrum, density and components against ε."; Input.Explanation ]
        Groups =
            [
                "Scale", [ "--eps" ]
                FlagGroups.output
                FlagGroups.operator
                yield! FlagGroups.reading
                FlagGroups.mpi
            ]
        Refusals = []
    }

let private deliver
    (terminal: Terminal)
    (invocation: Invocation)
    (folder: Formats.ResultFolder option)
    (swept: Sweep)
    : unit =
    let savedSummary =
        folder
        |> Option.map (fun staged -> commitSweep staged (Output.hasFigures invocation) swept)

    Terminal.warn terminal swept.Trajectories.Warnings

    if Invocation.has Flag.Json invocation then
        let summary =
            savedSummary
            |> Option.defaultWith (fun () -> Json.format (Summary.ofSweep [] swept))

        terminal.Output.WriteLine summary
    else
        Terminal.print terminal swept.Headline
        Terminal.print terminal (List.map Output.resultsAreIn (Option.toList folder))

let execute (terminal: Terminal) (invocation: Invocation) : unit =
    let scales = Invocation.scales invocation
    let settings = DiffusionSettings.ofAssignments invocation.Assignments
    let source = Input.source invocation

    let sweepOn (execution: Numerics.Execution) =
        let trajectories = DataSource.obtain execution source

        if scales.IsEmpty then
            Sweep.AroundChoice(trajectories, settings)
        else
            Sweep.Over(trajectories, settings, scales)

    Output.withFolder terminal invocation sweepFolder (fun folder ->
        Terminal.attend terminal invocation sweepOn
        |> deliver terminal invocation folder)
