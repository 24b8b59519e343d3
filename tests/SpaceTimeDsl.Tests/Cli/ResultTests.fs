/// The commands that choose, keep and reopen.
module SpaceTimeDsl.Tests.ResultTests

open System.IO
open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Samples
open SpaceTimeDsl.Tests.Shell

let private withPlanted check =
    use scratch = new Scratch()
    saveTrajectories (scratch.Path "in.npy") (Trajectories.ofArray (snd (planted [ 150; 120; 90 ])))
    check scratch (scratch.Path "in.npy")

[<Tests>]
let tests =
    testList
        "spacetime with results"
        [
            test "run needs no tuning, and ends by saying where the report is" {
                withPlanted (fun scratch file ->
                    let outcome = spacetime [ "run"; file; "--out"; scratch.Path "out" ]
                    expectMentions [ "chosen automatically"; "3 coherent sets of 150, 120, 90" ] outcome.Output
                    let report = Path.Combine(scratch.Path "out", "report.html")
                    Expect.stringEnds (outcome.Output.TrimEnd()) ("The report is " + report) "the last line"
                    Expect.isTrue (File.Exists report) "the report")
            }

            test "the summary's command repeats an automatic run" {
                withPlanted (fun _ file ->
                    let first =
                        summaryOf [ "run"; file; "--kernel"; "flat"; "--method=seba"; "--eps"; "auto" ]

                    let command =
                        [
                            for word in first.GetProperty("command").EnumerateArray() -> present (word.GetString())
                        ]

                    let second = summaryOf command.Tail
                    Expect.isFalse (second.GetProperty("clustersChosen").GetBoolean()) "every choice is spelled out"

                    for key in [ "eigenvalues"; "clusterSizes"; "firmness" ] do
                        Expect.equal (numbers key second) (numbers key first) key)
            }

            test "recluster needs only the folder, and a failure leaves it as it was" {
                withPlanted (fun scratch file ->
                    let folder = scratch.Path "out"
                    let first = summaryOf [ "run"; file; "--clusters"; "2"; "--out"; folder ]
                    File.Delete file
                    let before = scratch.Listing "out", File.ReadAllText(scratch.Path "out/labels.csv")
                    Expect.equal (spacetime [ "recluster"; folder; "--clusters"; "50" ]).Code 2 "too many sets"

                    Expect.equal
                        (scratch.Listing "out", File.ReadAllText(scratch.Path "out/labels.csv"))
                        before
                        "files"

                    let second = summaryOf [ "recluster"; folder; "--no-plots" ]
                    Expect.equal (numbers "clusterSizes" second) [ 150.0; 120.0; 90.0 ] "sizes"
                    Expect.equal (numbers "eigenvalues" second) (numbers "eigenvalues" first) "eigenvalues"
                    Expect.isFalse (File.Exists(scratch.Path "out/sets.png")) "no figure of the earlier sets is left")
            }

            test "sweep writes a table and a figure, and agrees with run" {
                withPlanted (fun scratch file ->
                    let swept =
                        summaryOf [ "sweep"; file; "--eps"; "0.02"; "0.01"; "--out"; scratch.Path "out" ]

                    Expect.equal
                        (scratch.Listing "out")
                        [ "sweep.csv"; "sweep.json"; "sweep.png"; "sweep.svg" ]
                        "files"

                    Expect.equal
                        (numbers "generatorEigenvalues" (swept.GetProperty("points")[0]))
                        (numbers "generatorEigenvalues" (summaryOf [ "run"; file; "--eps"; "0.01" ]))
                        "the spectrum")
            }

            test "a radius in kilometres is measured along the surface" {
                use scratch = new Scratch()
                let file = scratch.Lines("two.csv", [ "id,t,lon,lat"; "a,0,0,0"; "b,0,90,0" ])

                // A quarter of the equator is 10,007.5 km.
                expectNear 1e-6 10008.0 (number "radiusKm" (summaryOf [ "run"; file; "--radius-km"; "10008" ]))
                expectMentions [ "no two trajectories" ] (spacetime [ "run"; file; "--radius-km"; "10007" ]).Errors
            }
        ]

[<Tests>]
let large =
    test "At full size, a run that uses up its input saves what a script does" {
        use scratch = new Scratch()

        let flags =
            words "run double-gyre --grid 240 120 --eps 0.0001 --clusters 3 --operator simplified --no-plots --out"

        Expect.equal (spacetime (flags @ [ scratch.Path "run" ])).Code 0 "the exit code"

        Flow.doubleGyre
        |> Flow.seededOnGrid [ 240; 120 ]
        |> sample
        |> diffuseWith [ Simplified ] 0.0001
        |> cluster 3
        |> save (scratch.Path "script")

        let run, script =
            openResult (scratch.Path "run"), openResult (scratch.Path "script")

        Expect.equal run.Input.Hash script.Input.Hash "the hash"
        Expect.sequenceEqual run.Labels script.Labels "labels"
        Expect.isTrue (run.Trajectories.ToArray() = script.Trajectories.ToArray()) "the saved positions"
    }
