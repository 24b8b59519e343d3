/// Runs a command as one rank of an MPI job.
module internal SpaceTimeDsl.Cli.Ranks

open System.IO
open System.Runtime.CompilerServices
open SpaceTimeDsl
open SpaceTimeDsl.Mpi

/// Long enough for the first rank on a host to say why MPI did not start.
[<Literal>]
let private MillisecondsToExplain = 1500

let private asMember (terminal: Terminal) (team: MpiTeam) (work: Terminal -> unit) : int =
    let own =
        if team.IsRoot then
            terminal
        else
            { terminal with
                Output = TextWriter.Null
                Errors = TextWriter.Null
                ShowsProgress = false
            }

    let attempt () =
        try
            work
                { own with
                    Machine = Numerics.HostShare.For team
                }

            team.Finish()
            None
        with
        | :? RankFailedException as error -> Some(error.ExitCode, error.Message)
        | error -> Some(Ending.describe error)

    match attempt () with
    | None -> Ending.Success
    | Some(code, message) ->
        team.Fail(code, message, fun text -> Terminal.tell terminal "error" [ text ])
        code

/// Returns the exit code. Not inlined, so that a run without --mpi never loads the binding.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let execute (terminal: Terminal) (work: Terminal -> unit) : int =
    try
        asMember terminal (MpiTeam.Start terminal.Interrupt) work
    with :? InputException as error ->
        if Launcher.IsFirstOnHost then
            Terminal.tell terminal "error" [ error.Message ]
        else
            // Ending at once would have the launcher stop the process that explains.
            System.Threading.Thread.Sleep MillisecondsToExplain

        Ending.BadInput
