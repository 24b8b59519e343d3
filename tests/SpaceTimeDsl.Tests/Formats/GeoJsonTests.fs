/// The file of outlines, as a GIS reads it.
module SpaceTimeDsl.Tests.GeoJsonTests

open System
open System.IO
open System.Text.Json
open Expecto
open SpaceTimeDsl.Formats
open SpaceTimeDsl.Numerics
open SpaceTimeDsl.Tests.Shapes

let private points = lattice (175.0, 185.0) (-5.0, 5.0) 0.5

/// An eddy on the date line, in a region that has all the rest.
let private foundIn source =
    let labels =
        points |> Array.map (fun point -> if arc (180.0, 0.0) point < 2.0 then 0 else 1)

    asFound [ SetKind.Eddy, Some 1; SetKind.Region, None ] labels source

let private at (times: float array) epoch =
    standing (TrajectoryDescription(Geometry = Geometry.Sphere, Times = times, Epoch = epoch)) points

let private features found source =
    use stream = new MemoryStream()
    OutlineWriter.Write(stream, found, source, Execution.Default)
    let root = JsonElement.Parse(ReadOnlySpan(stream.ToArray()))
    Expect.equal (root.GetProperty("type").GetRawText()) "\"FeatureCollection\"" "the type"
    List.ofSeq (root.GetProperty("features").EnumerateArray())

let private property (name: string) (feature: JsonElement) =
    feature.GetProperty("properties").GetProperty(name).GetDouble()

let private ofEddy = List.filter (fun feature -> property "set" feature = 0.0)

[<Tests>]
let tests =
    testList
        "Outlines as GeoJSON"
        [
            test "say what each set is, with its date, and come after the regions that hold them" {
                let source =
                    at [| 0.0; 3600.0 |] (Nullable(DateTimeOffset(2008, 1, 31, 0, 0, 0, TimeSpan.Zero)))

                let written =
                    [
                        for each in features (foundIn source) source -> each.GetProperty("properties").GetRawText()
                    ]

                let expected =
                    [
                        for hour in 0..1 do
                            let rest = $"\"radius\":%d{hour + 1},\"time\":\"2008-01-31T0%d{hour}:00:00Z\"}}"
                            """{"set":1,"kind":"region","parent":null,"score":0.5,"size":400,""" + rest
                            """{"set":0,"kind":"eddy","parent":1,"score":0.5,"size":52,""" + rest
                    ]

                Expect.equal written expected "the properties"
            }

            test "have closed, anticlockwise, rounded rings on either side of the date line" {
                let source = at [| 0.0; 1.0 |] (Nullable())

                for feature in features (foundIn source) source do
                    let geometry = feature.GetProperty "geometry"
                    Expect.equal (geometry.GetProperty("type").GetRawText()) "\"MultiPolygon\"" "the type"

                    let polygons =
                        present (geometry.GetProperty("coordinates").Deserialize<float array array array array>())

                    let rings =
                        polygons
                        |> Array.map (Array.exactlyOne >> Array.map (fun point -> point[0], point[1]))

                    let edges = rings |> Array.map (Array.map fst >> Array.maxBy abs) |> Array.sort
                    Expect.equal edges [| -180.0; 180.0 |] "the outermost longitudes"

                    for ring in rings do
                        Expect.equal ring[0] (Array.last ring) "closed"
                        Expect.isGreaterThan (signedArea ring) 0.0 "anticlockwise"
                        Expect.all ring (fun (x, y) -> x = Math.Round(x, 4) && y = Math.Round(y, 4)) "rounded"
            }

            test "are at 32 evenly spread times, with the first and the last" {
                let source = at [| 0.0 .. 93.0 |] (Nullable())
                let times = features (foundIn source) source |> ofEddy |> List.map (property "time")
                Expect.equal times [ 0.0..3.0..93.0 ] "the times"
            }

            test "have the radius of their own time when only some slices are at hand" {
                let found = foundIn (at [| 0.0 .. 9.0 |] (Nullable()))
                let written = features found (at [| 0.0; 4.0; 9.0 |] (Nullable())) |> ofEddy
                Expect.equal (List.map (property "radius") written) [ 1.0; 5.0; 10.0 ] "the radii"
            }

            test "leave out a time at which a set has no place" {
                let source = at [| 0.0; 1.0; 2.0 |] (Nullable())
                let found = foundIn source
                (found.Sets[0].Track :?> SetPlace array)[1] <- SetPlace([||], nan)
                Expect.equal (features found source |> ofEddy |> List.map (property "time")) [ 0.0; 2.0 ] "the times"
            }

            test "are an empty collection if there are no sets" {
                let source = at [| 0.0; 1.0 |] (Nullable())
                Expect.isEmpty (features (asFound [] (Array.create points.Length -1) source) source) "the features"
            }
        ]
