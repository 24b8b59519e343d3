/// The automatic verdicts are the same however a job is run: shared among ranks, reopened, or repeated.
module SpaceTimeDsl.Tests.SharingVerdictTests

open System.Text.Json
open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Misleading

let private table (positions: float[,,]) =
    [
        "id,time,x,y"
        for row in 0 .. positions.GetLength 0 - 1 do
            for time in 0 .. positions.GetLength 1 - 1 do
                if not (System.Double.IsNaN positions[row, time, 0]) then
                    Prose.invariant $"{row},{time},{positions[row, time, 0]},{positions[row, time, 1]}"
    ]

let private isClear (summary: JsonElement) =
    summary.GetProperty("gap").GetProperty("clear").GetBoolean()

[<Tests>]
let tests =
    testList
        "Verdicts"
        [
            for name, positions, flags, clear in
                [
                    "strays", (fun () -> snd (threeAndSixShortLives ())), "--eps 0.02", true
                    "a shape", (fun () -> channelWalks().ToArray()), "--eps 0.02 --period 6 0", false
                    "releases", (fun () -> inTwoBatches 5 5 (Samples.uniform 7 500 12 2)), "--eps 0.005", false
                ] do
                test $"about %s{name} hold among ranks, after reopening, and in the summary's command" {
                    use scratch = new Scratch()
                    let input = scratch.Lines("in.csv", table (positions ()))

                    let into folder =
                        [ "run"; input; "--no-plots"; "--out"; scratch.Path folder ] @ Shell.words flags

                    let alone = Shell.summaryOf (into "alone")
                    let shared = SharingTests.sharedSummary 3 (into "shared")
                    SharingTests.expectSameResult alone shared
                    Expect.equal (isClear alone, isClear shared) (clear, clear) "the gap"

                    let opened = openResult (scratch.Path "shared")

                    let texts (key: string) =
                        [
                            for item in alone.GetProperty(key).EnumerateArray() -> present (item.GetString())
                        ]

                    Expect.equal (opened.Spectrum.Gap.IsClear, opened.Warnings) (clear, texts "warnings") "reopened"

                    for again in [ [ "recluster"; scratch.Path "alone"; "--no-plots" ]; (texts "command").Tail ] do
                        let summary = Shell.summaryOf again

                        Expect.equal
                            (Shell.numbers "clusterSizes" summary)
                            (Shell.numbers "clusterSizes" alone)
                            again.Head

                        Expect.equal (isClear summary) clear again.Head
                }
        ]
