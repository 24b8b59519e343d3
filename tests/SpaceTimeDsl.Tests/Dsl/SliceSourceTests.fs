module SpaceTimeDsl.Tests.SliceSourceTests

open System
open System.IO
open Expecto
open SpaceTimeDsl

let private count = 120
let private timeCount = 24
let private threads = 2

/// Three discs side by side, each turning at its own rate, with one position in eleven missing.
let private coordinate (row: int) (time: int) (axis: int) : float =
    let disc = row % 3
    let radius = 0.3 * sqrt (float (row + 1) / float count)
    let angle = 2.4 * float (row / 3) + 0.1 * float (time * (disc + 1))

    if (row + 5 * time) % 11 = 0 then nan
    elif axis = 0 then 0.7 * float disc + radius * cos angle
    else radius * sin angle

/// Works out each slice when asked, and spoils it when it is given back, so that a late reader gets wrong numbers.
type private GeneratedSlices() =
    let gate = obj ()
    let mutable lent = 0
    let mutable returned = 0
    let mutable mostAtOnce = 0

    let description = Numerics.TrajectoryDescription().Completed(count, timeCount, 2)

    let timesSeen =
        Array.init count (fun row ->
            Seq.init timeCount (fun time -> coordinate row time 0)
            |> Seq.filter Double.IsFinite
            |> Seq.length)

    member _.Lent: int = lent
    member _.Returned: int = returned
    member _.MostAtOnce: int = mostAtOnce

    interface Numerics.ISliceSource with
        member _.Count = count
        member _.TimeCount = timeCount
        member _.Dimensions = 2
        member _.PositionCount = int64 (Array.sum timesSeen)
        member _.TimesSeen = ReadOnlySpan timesSeen
        member _.Description = description
        member _.Bytes = 0L

        member _.Read time =
            let positions = Array.init (2 * count) (fun at -> coordinate (at / 2) time (at % 2))

            lock gate (fun () ->
                lent <- lent + 1
                mostAtOnce <- max mostAtOnce (lent - returned))

            let loan =
                { new IDisposable with
                    member _.Dispose() =
                        Array.fill positions 0 positions.Length 0.5
                        lock gate (fun () -> returned <- returned + 1)
                }

            // The compiler wants `new` for what is disposable, and the linter cannot see that this is.
            // fsharplint:disable-next-line RedundantNewKeyword
            new Numerics.TimeSlice(ReadOnlyMemory positions, loan)

/// The work must give the same from the generated source as from the store, borrowing a slice per thread at most.
let private expectSameAsStored (work: Trajectories -> 'T) : unit =
    let source = GeneratedSlices()
    let run = runWith [ Threads threads ] >> work
    let stored = Trajectories.ofArray (Array3D.init count timeCount 2 coordinate)
    let generated = Trajectories.ofCore (Numerics.Trajectories.Over source)

    Expect.equal (run generated) (run stored) "the result"
    Expect.isGreaterThan source.Lent 0 "slices lent"
    Expect.equal source.Returned source.Lent "slices given back"
    Expect.isLessThanOrEqual source.MostAtOnce threads "slices on loan at once"

let private hashOf (trajectories: Trajectories) : string =
    Formats.InputHash.Of(trajectories.Core, trajectories.Execution)

let private rowsOf (diffusion: Diffusion) : float array array = diffusion.ToMatrix().ToRowArrays()

/// These say how long the run took.
let private timedFiles = [ "summary.json"; "report.html"; "state.npz" ]

let private savedFiles (options: SaveOption list) (sets: CoherentSets) : (string * byte array) list * string =
    use scratch = new Scratch()
    saveReportWith options (scratch.Path "out") sets

    let files =
        [
            for name in List.except timedFiles (scratch.Listing "out") ->
                name, File.ReadAllBytes(Path.Combine(scratch.Path "out", name))
        ]

    files, hashOf (openResult (scratch.Path "out")).Trajectories

[<Tests>]
let tests =
    testList
        "A source that stores nothing"
        [
            test "is assembled like the store" {
                let taxicab = Distance(fun a b -> abs (a[0] - b[0]) + abs (a[1] - b[1]))

                for options in [ []; [ Simplified; SkipMissing ]; [ taxicab ] ] do
                    expectSameAsStored (diffuseWith options 0.02 >> rowsOf)
            }

            test "is tuned like the store" {
                expectSameAsStored (fun trajectories ->
                    let diffusion = diffuseAuto trajectories
                    diffusion.Eps, diffusion.EpsReason)

                expectSameAsStored (sweep [ 0.01; 0.02 ] >> _.Description)
            }

            test "is measured like the store" {
                expectSameAsStored (fun trajectories ->
                    let sets = trajectories |> diffuse 0.02 |> cluster 4
                    List.ofSeq sets.Labels, sets.Retention, sets.Leakage)
            }

            test "is saved, exported and drawn like the store" {
                let exports = [ ExportNetCdf; ExportNpy ]
                expectSameAsStored (diffuse 0.02 >> cluster 3 >> savedFiles exports)

                expectSameAsStored (fun trajectories ->
                    use table = new StringWriter()
                    Formats.CsvWriter.LongTable(table, trajectories.Core, trajectories.Execution)
                    table.ToString())
            }

            test "is thinned, resampled and hashed like the store" {
                let steps =
                    [
                        id
                        everyNth 5
                        takeRandom 50
                        destroy 0.3
                        withGeometry Geometry.Sphere
                        resample (Every "1.5")
                    ]

                for step in steps do
                    expectSameAsStored (step >> hashOf)
            }

            test "gives callers positions that outlast the loan" {
                expectSameAsStored (fun trajectories ->
                    let slice = trajectories.Core.Slice 3
                    slice[2], trajectories.Core[5, 7, 1])
            }
        ]
