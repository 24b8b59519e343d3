/// The absorbing boundary and bandwidths from neighbours through the commands: on any threads and ranks, and saved.
module SpaceTimeDsl.Tests.WithAdditionsTests

open Expecto
open SpaceTimeDsl

/// Trajectories end at different times, so that each rank holds the last position of some.
let private inputIn (scratch: Scratch) =
    snd (Samples.planted [ 300; 400 ])
    |> Array3D.mapi (fun row time _ value -> if time > 11 - row % 5 then nan else value)
    |> Trajectories.ofArray
    |> saveTrajectories (scratch.Path "lives.npy")

    scratch.Path "lives.npy" :: Shell.words "--boundary absorbing --neighbours 10"

[<Tests>]
let tests =
    testList
        "Both additions to the operator"
        [
            test "give one result on any threads and ranks" {
                use scratch = new Scratch()
                let words = inputIn scratch
                let run = "run" :: words @ [ "--clusters"; "2" ]
                let alone = Shell.summaryOf (run @ [ "--threads"; "1" ])
                let threaded = Shell.summaryOf (run @ [ "--threads"; "5" ])

                for key in [ "eigenvalues"; "retention"; "leakage" ] do
                    Expect.equal (Shell.numbers key threaded) (Shell.numbers key alone) key

                SharingTests.expectSameResult alone (SharingTests.sharedSummary 3 run)
            }

            test "are saved, reopened and swept" {
                use scratch = new Scratch()
                let words = inputIn scratch
                let out = scratch.Path "result"

                let first =
                    Shell.summaryOf ("run" :: words @ Shell.words "--eps 0.01 --clusters 2 --out" @ [ out ])

                Expect.equal (first.GetProperty("boundary").GetString()) "absorbing" "the boundary"
                Expect.equal (Shell.number "neighbours" first) 10.0 "the neighbour"

                let report = System.IO.File.ReadAllText(scratch.Path "result/report.html")
                Expect.isTrue (report.Contains "\"firstEigenfunction\":1") "the report starts from Ξ₁"

                let opened = openResult out
                let again = recluster 2 opened
                Expect.equal opened.Spectrum.Core.UnitEigenvalues 0 "no eigenvalue is 1"
                Expect.sequenceEqual again.Firmness opened.Firmness "the same embedding"
                expectAllNear 1e-12 (Shell.numbers "retention" first) again.Retention
                let kept = again.Source.Settings.Operator.NeighbourDistance
                Expect.equal kept.Value (Shell.number "neighbourDistance" first) "the typical distance"

                let swept = Shell.summaryOf ("sweep" :: words @ Shell.words "--eps 0.01 0.02")
                let point = swept.GetProperty("points").Item 0

                Expect.equal
                    (Shell.numbers "generatorEigenvalues" point)
                    (Shell.numbers "generatorEigenvalues" first)
                    "L"
            }
        ]
