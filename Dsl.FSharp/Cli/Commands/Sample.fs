/// `spacetime sample`: a built-in flow's trajectories, as a file.
module internal SpaceTimeDsl.Cli.SampleCommand

open SpaceTimeDsl

let syntax: CommandLine.Syntax =
    {
        Name = "sample"
        Synopsis = "FLOW --out FILE"
        Purpose =
            Prose.lines
                [
                    "Write a built-in flow's trajectories."
                    "FLOW is double-gyre, bickley-jet or abc. FILE ends in .npy, .nc or .csv."
                ]
        Groups = [ "Output", [ "--out" ]; FlagGroups.flows; FlagGroups.machine ]
        Refusals = []
    }

let execute (terminal: Terminal) (invocation: Invocation) : unit =
    match Invocation.inputs invocation, Invocation.destination invocation with
    | [ name ], Some path ->
        let flow = Input.flow invocation name
        Terminal.attend terminal invocation (fun execution -> saveFlowOn execution path flow)
        Terminal.print terminal [ flow.Description; "The trajectories are in " + path ]
    | _ -> raise (InputException "sample takes one flow and a file, as in: spacetime sample double-gyre --out gyre.npy")
