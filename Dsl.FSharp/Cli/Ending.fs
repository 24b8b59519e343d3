/// Turns an exception into an exit code and a message.
module internal SpaceTimeDsl.Cli.Ending

open System
open SpaceTimeDsl

[<Literal>]
let Success = 0

[<Literal>]
let Failed = 1

[<Literal>]
let BadInput = 2

/// As shells report SIGINT.
[<Literal>]
let Interrupted = 130

let describe (error: exn) : int * string =
    match error with
    | :? InputException -> BadInput, error.Message
    | :? ComputationException -> Failed, error.Message
    | :? OperationCanceledException -> Interrupted, "Interrupted; nothing was written."
    | :? OutOfMemoryException ->
        Failed, "The machine ran out of memory. Use fewer trajectories, or with run a smaller ε."
    | _ -> Failed, $"A fault in spacetime itself; please report it. %s{error.GetType().Name}: %s{error.Message}"
