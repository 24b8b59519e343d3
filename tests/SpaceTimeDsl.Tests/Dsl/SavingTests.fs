module SpaceTimeDsl.Tests.SavingTests

open System
open System.IO
open System.Text.Json
open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Samples

let private gappy =
    lazy
        (Trajectories.ofArray (snd (planted [ 60; 50; 40 ]))
         |> destroy 0.1
         |> withGeometry (Geometry.Periodic [ 0.0; 1.0 ])
         |> diffuseWith [ SkipMissing; WithKernel(Kernel.PowerLaw(1.0, 4.0)) ] 0.02)

let private column (folder: string) (file: string) (index: int) =
    [
        for line in File.ReadAllLines(Path.Combine(folder, file))[1..] -> line.Split(',')[index]
    ]

[<Tests>]
let tests =
    testList
        "A saved result"
        [
            for method in [ KMeans; Seba ] do
                test $"of %A{method} opens and saves again to the same bytes" {
                    use scratch = new Scratch()
                    gappy.Value |> clusterWith [ method ] 3 |> save (scratch.Path "first")
                    openResult (scratch.Path "first") |> save (scratch.Path "second")

                    for name in scratch.Listing "first" do
                        let bytes folder =
                            File.ReadAllBytes(Path.Combine(scratch.Path folder, name))

                        Expect.isTrue (bytes "second" = bytes "first") name
                }

            test "is divided anew as its operator would be, without solving" {
                use scratch = new Scratch()
                gappy.Value |> cluster 2 |> save scratch.Root
                let stages = Collections.Concurrent.ConcurrentBag()

                let again =
                    openResultWith [ Progress(fun progress -> stages.Add progress.Stage) ] scratch.Root
                    |> recluster 3

                let direct = cluster 3 gappy.Value
                Expect.sequenceEqual again.Labels direct.Labels "labels"
                expectAllNear 1e-14 (direct.Retention @ direct.Leakage) (again.Retention @ again.Leakage)
                Expect.isFalse (Seq.contains Stage.Eigenpairs stages) "no solve"
                expectRefusal [ "13 sets need 13 eigenpairs" ] (fun () -> recluster 13 again)
            }

            test "keeps a depth scale, a model's calendar and a unit of time" {
                use scratch = new Scratch()
                let deep = Geometry.SphereWithDepth 2.5

                for description in
                    [
                        Numerics.TrajectoryDescription(Geometry = deep, ModelCalendar = Numerics.CalendarRule.Days360)
                        Numerics.TrajectoryDescription(SecondsPerUnit = 3600.0)
                    ] do
                    Numerics.Trajectories.FromArray(uniform 1 20 3 3, description)
                    |> Trajectories.ofCore
                    |> diffuse 1.0
                    |> cluster 1
                    |> save scratch.Root

                    let kept (each: Numerics.TrajectoryDescription) =
                        each.Geometry.DepthScale, each.ModelCalendar, each.SecondsPerUnit

                    Expect.equal
                        (kept (openResult scratch.Root).Trajectories.Core.Description)
                        (kept description)
                        "kept"
            }

            test "has a hash that follows the positions" {
                use scratch = new Scratch()

                let hashOf positions eps =
                    Trajectories.ofArray positions |> diffuse eps |> cluster 1 |> save scratch.Root

                    JsonDocument
                        .Parse(File.ReadAllText(scratch.Path "summary.json"))
                        .RootElement.GetProperty("inputHash")
                        .GetString()

                let positions = uniform 1 20 3 2
                let first = hashOf positions 0.1
                Expect.equal (hashOf positions 0.2) first "other settings"
                positions[19, 2, 1] <- Math.BitIncrement positions[19, 2, 1]
                Expect.notEqual (hashOf positions 0.1) first "one bit of one coordinate"
            }

            test "is refused when damaged, and never misread" {
                use scratch = new Scratch()
                let sets = cluster 3 gappy.Value
                save scratch.Root sets
                let whole, random = File.ReadAllBytes(scratch.Path "state.npz"), Random 1

                for trial in 1..60 do
                    let at = random.Next(if trial % 3 = 0 then 3000 else whole.Length)

                    scratch.Bytes(
                        "state.npz",
                        (if trial % 4 = 0 then
                             whole[..at]
                         else
                             Array.updateAt at (whole[at] ^^^ 4uy) whole)
                    )
                    |> ignore

                    // Some bytes of a zip file mean nothing.
                    try
                        let opened = openResult scratch.Root

                        Expect.equal
                            (opened.Spectrum.ToMatrix(), $"{opened}")
                            (sets.Spectrum.ToMatrix(), $"{sets}")
                            "content"
                    with :? InputException as error ->
                        expectMentions [ "state.npz" ] error.Message

                expectRefusal [ "no saved result" ] (fun () -> openResult (scratch.Path "absent"))
            }

            // Each folder was written by the release that introduced its format, and is never written again.
            for format in [ "format-1" ] do
                let folder = Path.Combine(AppContext.BaseDirectory, "SavedResults", format)

                test $"in %s{format} opens whole" {
                    let sets = openResult folder

                    let summary =
                        JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "summary.json"))).RootElement

                    Expect.sequenceEqual sets.Trajectories.Ids (column folder "labels.csv" 0) "ids"
                    Expect.sequenceEqual sets.Labels (List.map int (column folder "labels.csv" 1)) "labels"
                    expectAllNear 5e-5 (List.map float (column folder "labels.csv" 3)) (sets.Membership 0)
                    expectAllNear 0.0 (List.map float (column folder "eigenvectors.csv" 2)) (sets.Spectrum.Xi 2)
                    use scratch = new Scratch()
                    save scratch.Root sets

                    let again =
                        JsonDocument.Parse(File.ReadAllText(scratch.Path "summary.json")).RootElement

                    for field in summary.EnumerateObject() do
                        Expect.isTrue (JsonElement.DeepEquals(field.Value, again.GetProperty field.Name)) field.Name

                    Expect.equal (recluster 3 sets).Sizes.Count 3 "it can be divided anew"
                }
        ]
