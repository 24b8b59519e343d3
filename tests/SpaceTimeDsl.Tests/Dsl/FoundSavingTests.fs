module SpaceTimeDsl.Tests.FoundSavingTests

open System
open System.IO
open System.Text.Json
open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Tests.StatedSets

/// Every measure, so that NaN equals NaN and unknown does not.
let private spelled (found: FoundSets) =
    [
        for set in found.Sets do
            $"{set.Number} {set.Kind} {set.Parent} {set.Size} {set.Score} {set.Contrast} {set.Radius} {set.DriftSpeed}"
            $"{set.Sense} {set.IsCyclonic} {set.RotationPeriod} {set.Growth} {set.Survival}"

            for place in set.Track do
                String.Join(' ', Seq.append place.Centre [ place.Radius ])
        String.Join(' ', found.Labels)
        String.Join(' ', found.Core.Times)
        found.Description
    ]

let private summaryIn (folder: string) =
    JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))

[<Tests>]
let tests =
    testList
        "Found sets, saved,"
        [
            for name, found in [ "some sets", nested; "no sets", none ] do
                test $"open whole with %s{name}, and save again to the same bytes" {
                    use scratch = new Scratch()
                    let exports = [ ExportNetCdf; ExportNpy ]
                    FoundSets.saveWith exports (scratch.Path "first") found.Value
                    let opened = FoundSets.load (scratch.Path "first")
                    Expect.equal (spelled opened) (spelled found.Value) "the sets"
                    Expect.equal opened.Absence found.Value.Absence "the reason for none"
                    FoundSets.saveWith exports (scratch.Path "second") opened
                    Expect.equal (scratch.Listing "second") (scratch.Listing "first") "the files"

                    for file in scratch.Listing "first" do
                        let bytes folder =
                            File.ReadAllBytes(Path.Combine(scratch.Path folder, file))

                        Expect.isTrue (bytes "second" = bytes "first") file
                }

            test "have outlines at their true times, and the same ones when reopened with fewer slices" {
                use scratch = new Scratch()
                FoundSets.save scratch.Root (travellingRing 70)
                let written = File.ReadAllText(scratch.Path "outlines.geojson")

                let features =
                    JsonElement.Parse(written).GetProperty("features").EnumerateArray()
                    |> List.ofSeq

                let timeOf (feature: JsonElement) =
                    Shell.number "time" (feature.GetProperty "properties")

                Expect.equal (features.Length, timeOf (List.last features)) (32, 69.0) "the times"

                for feature in features do
                    let ring = feature.GetProperty("geometry").GetProperty("coordinates").[0].[0]
                    let xs = [ for point in ring.EnumerateArray() -> point[0].GetDouble() ]
                    expectNear 0.4 (timeOf feature) ((List.min xs + List.max xs) / 2.0)
                    expectNear 0.0 (1.0 + timeOf feature) (Shell.number "radius" (feature.GetProperty "properties"))

                FoundSets.load scratch.Root |> FoundSets.save scratch.Root
                Expect.equal (File.ReadAllText(scratch.Path "outlines.geojson")) written "the outlines"
            }

            test "have no outlines on a line" {
                use scratch = new Scratch()
                FoundSets.save scratch.Root none.Value
                Expect.contains (scratch.Listing "") "outlines.geojson" "in the plane"

                Trajectories.ofArray (Samples.uniform 1 10 3 1)
                |> findSets
                |> FoundSets.save scratch.Root

                Expect.isFalse (List.contains "outlines.geojson" (scratch.Listing "")) "on a line"
            }

            test "are refused when damaged, and never misread" {
                use scratch = new Scratch()
                FoundSets.save scratch.Root nested.Value
                let whole = File.ReadAllBytes(scratch.Path "state.npz")
                let mutable refusals = 0

                for at in 0..37 .. whole.Length - 1 do
                    for damaged in [ whole[..at]; Array.updateAt at (whole[at] ^^^ 4uy) whole ] do
                        scratch.Bytes("state.npz", damaged) |> ignore

                        // Some bytes of a zip file mean nothing.
                        try
                            Expect.equal (spelled (FoundSets.load scratch.Root)) (spelled nested.Value) "content"
                        with :? InputException as error ->
                            expectMentions [ "state.npz" ] error.Message
                            refusals <- refusals + 1

                Expect.isGreaterThan refusals (whole.Length / 37) "more than the truncated files are refused"
            }

            test "are refused if their sets contradict their labels, whatever the checksum says" {
                use scratch = new Scratch()
                let twoTimes = Numerics.TrajectoryDescription(Times = [| 0.0; 1.0 |])
                let eddy = plainEddy 0 1.0 2

                let ownParent =
                    FoundSet(Parent = Nullable 0, Size = 1, Radius = 1.0, Track = eddy.Track)

                for labels, set, phrase in [ [ 0; -1 ], ownParent, "do not nest"; [ 0; 0 ], eddy, "do not match" ] do
                    let found = stated twoTimes labels [ set ]

                    let state =
                        Formats.SavedFinding(found.Trajectories.Core, [| 2; 2 |], found.Core, "{}")

                    using (File.Create(scratch.Path "state.npz")) state.Write
                    expectRefusal [ "state.npz"; phrase ] (fun () -> FoundSets.load scratch.Root)
            }

            test "are told from clustered sets, with the word that opens each" {
                let sample (format: string) =
                    Path.Combine(AppContext.BaseDirectory, "SavedResults", format)

                expectRefusal [ "'spacetime run'"; "'openResult'" ] (fun () -> FoundSets.load (sample "format-1"))
                expectRefusal [ "'spacetime find'"; "'FoundSets.load'" ] (fun () -> openResult (sample "format-2"))
                expectRefusal [ "no saved result"; "find --out" ] (fun () -> FoundSets.load (sample "absent"))
            }

            // The folder was written by the release that introduced its format, and is never written again.
            test "in format-2 open whole" {
                use scratch = new Scratch()
                let folder = Path.Combine(AppContext.BaseDirectory, "SavedResults", "format-2")
                FoundSets.load folder |> FoundSets.save scratch.Root

                for table in [ "labels.csv"; "sets.csv"; "tracks.csv" ] do
                    let kept = File.ReadAllText(Path.Combine(folder, table))
                    Expect.equal (File.ReadAllText(scratch.Path table)) kept table

                let again = summaryIn scratch.Root

                for field in (summaryIn folder).EnumerateObject() do
                    Expect.isTrue (JsonElement.DeepEquals(field.Value, again.GetProperty field.Name)) field.Name
            }
        ]
