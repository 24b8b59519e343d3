/// Brings a result that ranks found together to the one that prints and writes it.
module internal SpaceTimeDsl.Gathering

open SpaceTimeDsl.Numerics
open SpaceTimeDsl

/// What each rank has sent so far.
let private traffic (team: Team) : Json =
    let cargoes =
        [
            "positions", Cargo.Positions
            "rows", Cargo.Rows
            "vectors", Cargo.Vectors
            "other", Cargo.Other
        ]

    let perRank (value: int64) =
        Json.listOf Json.Whole (team.Joined [| value |])

    use self = System.Diagnostics.Process.GetCurrentProcess()

    Json.Object
        [
            "ranks", Json.count team.Size
            "bytesSent", Json.Object [ for name, cargo in cargoes -> name, perRank (team.BytesSent cargo) ]
            "peakBytes", perRank self.PeakWorkingSet64
        ]

/// Whether this process is the one that gets the result.
let receives (execution: Execution) : bool = execution.Team.IsRoot

/// Every rank calls this, once the rest of the result has been sent. The root gets the input, which like that of a
/// saved result keeps only the snapshots, and the transcript with the job's traffic added.
let collect (input: ResultInput) (transcript: Transcript) : (ResultInput * Transcript) option =
    let execution = input.Trajectories.Execution

    let kept =
        Thinning.SlicesOnRoot(input.Trajectories.Core, input.SnapshotTimes, execution)

    let sent = traffic execution.Team

    match kept with
    | null -> None
    | snapshots ->
        let gathered =
            { input with
                Trajectories = Trajectories(snapshots, input.Trajectories.Origin, execution.Alone())
                SnapshotTimes = Array.init snapshots.TimeCount id
            }

        Some(
            gathered,
            { transcript with
                Facts = transcript.Facts @ [ "mpi", sent ]
            }
        )
