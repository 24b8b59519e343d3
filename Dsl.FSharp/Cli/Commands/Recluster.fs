/// `spacetime recluster`: other sets from a saved result.
module internal SpaceTimeDsl.Cli.ReclusterCommand

open SpaceTimeDsl

let syntax: CommandLine.Syntax =
    {
        Name = "recluster"
        Synopsis = "DIR [--clusters K] [--out DIR]"
        Purpose =
            Prose.lines
                [
                    "Divide a saved result anew, without solving again."
                    "The result in DIR is replaced, unless --out names another folder."
                ]
        Groups = [ FlagGroups.sets; FlagGroups.outputWithExports; FlagGroups.machine ]
        Refusals = []
    }

let execute (terminal: Terminal) (invocation: Invocation) : unit =
    let saved =
        match Invocation.inputs invocation with
        | [ folder ] -> folder
        | _ -> raise (InputException "recluster takes one folder, which 'spacetime run --out' wrote.")

    let count = Invocation.count invocation

    let sets =
        Terminal.attend terminal invocation (fun execution ->
            (openResultOn execution saved).FindAgain(invocation.Assignments, count))

    let destination = defaultArg (Invocation.destination invocation) saved
    use folder = resultFolder (Invocation.exports invocation) destination
    Output.deliver terminal invocation (Some folder) sets
