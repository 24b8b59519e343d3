/// What found sets print and write, against sets whose every value is stated.
module SpaceTimeDsl.Tests.FoundOutputTests

open System
open System.IO
open System.Text.Json
open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Tests.StatedSets

let private linesOf (scratch: Scratch) (file: string) =
    List.ofArray (File.ReadAllLines(scratch.Path file))

let private cells (line: string) =
    List.ofArray (line.Split(' ', StringSplitOptions.RemoveEmptyEntries))

let private twoTimes = Numerics.TrajectoryDescription(Times = [| 0.0; 1.0 |])

let private tables =
    [
        test "print a table with units, the best first" {
            Expect.equal
                (List.map cells nested.Value.Headline[1..])
                (List.map
                    cells
                    [
                        "1 eddy and 1 region; 1 of 6 trajectories in the background"
                        "set kind inside size score contrast first first radius drift rotation period growth survival"
                        "lon lat km km/day day"
                        "1 eddy 0 2 0.88 3.5 12.5 -33.5 80 4.25 cyclonic 21.5 1.25 50%"
                        "0 region - 5 0.50 12.0 10.0 -30.0 900 - - - - 100%"
                    ])
                "the lines"

            Expect.isEmpty nested.Value.Warnings "a region needs no rotation"
        }

        test "abridge a long table and say so, and count the eddies without a rotation" {
            let found =
                stated twoTimes [ 0..24 ] [ for number in 0..24 -> plainEddy number (float number) 2 ]

            let firstCells = [ for line in found.Headline[4..23] -> int (cells line).Head ]
            Expect.equal firstCells [ 24..-1..5 ] "the best twenty"
            expectMentions [ "20 best of 25"; "5 eddies and 0 regions"; "sets.csv" ] (List.last found.Headline)
            expectMentions [ "for 25 of 25 eddies"; "Shorter time steps" ] (List.exactlyOne found.Warnings)
        }

        test "write labels, sets and tracks, with what is not known left empty" {
            use scratch = new Scratch()
            FoundSets.save scratch.Root nested.Value

            Expect.equal
                (linesOf scratch "labels.csv")
                [ "id,cluster"; "0,0"; "1,1"; "2,0"; "3,-1"; "4,1"; "5,0" ]
                "labels"

            Expect.equal
                (linesOf scratch "sets.csv")
                [
                    "set,kind,parent,size,score,contrast,first_time,first_centre_lon,first_centre_lat,radius_km,"
                    + "drift_speed_km_per_day,sense,polarity,rotation_period_day,growth,survival"
                    "0,region,,5,0.5,12,2008-01-01T00:00:00Z,10,-30,900,,,,,,1"
                    "1,eddy,0,2,0.875,3.5,2008-01-02T00:00:00Z,12.5,-33.5,80,4.25,clockwise,cyclonic,21.5,1.25,0.5"
                ]
                "sets"

            Expect.equal
                (linesOf scratch "tracks.csv")
                [
                    "set,time,centre_lon,centre_lat,radius_km"
                    "0,2008-01-01T00:00:00Z,10,-30,0"
                    "0,2008-01-02T00:00:00Z,11,-31,1800"
                    "1,2008-01-01T00:00:00Z,,,"
                    "1,2008-01-02T00:00:00Z,12.5,-33.5,80"
                ]
                "tracks"
        }

        test "write a summary with every measure" {
            use scratch = new Scratch()
            FoundSets.save scratch.Root nested.Value
            let summary = JsonElement.Parse(File.ReadAllText(scratch.Path "summary.json"))

            let expected =
                JsonElement.Parse
                    """{ "formatVersion": 2, "method": "find", "clusters": 2, "clusterSizes": [3, 2], "unassigned": 1,
                    "absence": null, "lengthUnit": "km", "timeUnit": "day",
                    "trackTimes": ["2008-01-01T00:00:00Z", "2008-01-02T00:00:00Z"],
                    "sets": [
                      { "number": 0, "kind": "region", "parent": null, "size": 5, "score": 0.5, "contrast": 12,
                        "radius": 900, "driftSpeed": null, "sense": null, "polarity": null, "rotationPeriod": null,
                        "growth": null, "survival": 1, "centres": [[10, -30], [11, -31]], "radii": [0, 1800] },
                      { "number": 1, "kind": "eddy", "parent": 0, "size": 2, "score": 0.875, "contrast": 3.5,
                        "radius": 80, "driftSpeed": 4.25, "sense": "clockwise", "polarity": "cyclonic",
                        "rotationPeriod": 21.5, "growth": 1.25, "survival": 0.5,
                        "centres": [[null, null], [12.5, -33.5]], "radii": [null, 80] } ] }"""

            for field in expected.EnumerateObject() do
                Expect.isTrue (JsonElement.DeepEquals(field.Value, summary.GetProperty field.Name)) field.Name
        }

        test "keep hostile ids and coordinate names as text" {
            use scratch = new Scratch()

            let hostile =
                Numerics.TrajectoryDescription(
                    Times = [| 0.0; 1.0 |],
                    Ids = [| "=1+A1"; "a,\"b\"" |],
                    Coordinates = [| "=x,\u001b[2J"; "time" |]
                )

            let found = stated hostile [ 0; -1 ] [ plainEddy 0 1.0 2 ]
            FoundSets.save scratch.Root found
            Expect.equal (linesOf scratch "labels.csv").Tail [ "'=1+A1,0"; "\"a,\"\"b\"\"\",-1" ] "ids"

            Expect.equal
                (linesOf scratch "tracks.csv").Head
                "set,time,\"centre_=x,\u001b[2J\",centre_time,radius"
                "tracks"

            expectMentions [ ",\"first_centre_=x,\u001b[2J\",first_centre_time," ] (linesOf scratch "sets.csv").Head
            Expect.isFalse (found.Description.Contains '\u001b') "no control character is printed"
        }
    ]

/// Each variable of a netCDF file by name, with its numbers.
let private variablesOf (path: string) : Map<string, Formats.Variable * float list> =
    let context = Formats.ReadContext(Formats.ReadOptions(), Numerics.Execution.Default)
    use file = new Formats.VariableFile(path, context)
    Formats.ClassicReader.List file

    let numbersOf (variable: Formats.Variable) =
        let bytes = Array.zeroCreate<byte>(int variable.Count * variable.Type.Size)
        variable.Read.Invoke(0L, Span bytes)

        [
            for big in Array.chunkBySize variable.Type.Size bytes ->
                match Array.rev big with
                | little when little.Length = sizeof<int> -> float (BitConverter.ToInt32 little)
                | little -> BitConverter.ToDouble little
        ]

    Map
        [
            for variable in file.Variables |> Seq.filter _.IsNumeric -> variable.Name, (variable, numbersOf variable)
        ]

let private exports =
    [
        test "export netCDF per set and per set and time, with units" {
            use scratch = new Scratch()
            FoundSets.saveWith [ ExportNetCdf ] scratch.Root nested.Value
            let variables = variablesOf (scratch.Path "result.nc")

            for name, unit, expected in
                [
                    "cluster", None, [ 0.0; 1.0; 0.0; -1.0; 1.0; 0.0 ]
                    "set_kind", None, [ 1.0; 0.0 ]
                    "set_parent", None, [ -1.0; 0.0 ]
                    "set_size", None, [ 5.0; 2.0 ]
                    "set_score", Some "1", [ 0.5; 0.875 ]
                    "set_contrast", Some "1", [ 12.0; 3.5 ]
                    "set_radius", Some "km", [ 900.0; 80.0 ]
                    "set_drift_speed", Some "km day-1", [ nan; 4.25 ]
                    "set_sense", None, [ 0.0; -1.0 ]
                    "set_polarity", None, [ 0.0; 1.0 ]
                    "set_rotation_period", Some "day", [ nan; 21.5 ]
                    "set_growth", Some "1", [ nan; 1.25 ]
                    "set_survival", Some "1", [ 1.0; 0.5 ]
                    "track_lon", Some "degrees_east", [ 10.0; 11.0; nan; 12.5 ]
                    "track_lat", Some "degrees_north", [ -30.0; -31.0; nan; -33.5 ]
                    "track_radius", Some "km", [ 0.0; 1800.0; nan; 80.0 ]
                ] do
                let variable, numbers = variables[name]
                Expect.equal (Option.ofObj variable.Units) unit name
                expectAllNear 0.0 expected numbers

            let sense = fst variables["set_sense"]
            Expect.equal (sense.Text "flag_meanings") "clockwise unknown anticlockwise" "the senses"
            expectAllNear 0.0 [ -1.0; 0.0; 1.0 ] (present (sense.NumbersOf "flag_values")).Values
            Expect.equal ((load (scratch.Path "result.nc")).ToArray()) (nested.Value.Trajectories.ToArray()) "positions"
        }

        test "export netCDF with no sets" {
            use scratch = new Scratch()
            FoundSets.saveWith [ ExportNetCdf; ExportNpy ] scratch.Root none.Value
            let variables = variablesOf (scratch.Path "result.nc")
            Expect.equal (fst variables["track_x"]).Shape [| 0L; 3L |] "no tracks"
            Expect.equal (snd variables["cluster"]) (List.replicate 10 -1.0) "all is background"
            Expect.equal ((load (scratch.Path "result.nc")).ToArray()) (none.Value.Trajectories.ToArray()) "positions"
        }

        test "export the tracks as NumPy arrays, and no matrix" {
            use scratch = new Scratch()
            FoundSets.saveWith [ ExportNpy ] scratch.Root nested.Value

            for file, shape, expected in
                [
                    "centres.npy", "(2, 2, 2", [ 10.0; -30.0; 11.0; -31.0; nan; nan; 12.5; -33.5 ]
                    "radii.npy", "(2, 2", [ 0.0; 1800.0; nan; 80.0 ]
                    "track_times.npy", "(2,", [ 1199145600.0; 1199232000.0 ]
                ] do
                let bytes = File.ReadAllBytes(scratch.Path file)
                let header, data = Array.splitAt (bytes.Length - 8 * expected.Length) bytes
                expectMentions [ "'<f8'"; "False"; shape ] (Text.Encoding.ASCII.GetString header)
                expectAllNear 0.0 expected [ for number in Array.chunkBySize 8 data -> BitConverter.ToDouble number ]

            expectRefusal [ "no one Q"; "spacetime run" ] (fun () ->
                FoundSets.saveWith [ ExportMatrixMarket ] scratch.Root nested.Value)
        }

        test "export every time of the tracks from a result that keeps fewer positions" {
            use scratch = new Scratch()
            let seventy = Numerics.TrajectoryDescription(Times = Array.init 70 float)
            stated seventy [ 0; -1 ] [ plainEddy 0 1.0 70 ] |> FoundSets.save scratch.Root
            FoundSets.load scratch.Root |> FoundSets.saveWith [ ExportNetCdf ] scratch.Root

            let variables = variablesOf (scratch.Path "result.nc")
            Expect.equal (fst variables["x"]).Shape [| 2L; 64L |] "the positions"
            Expect.equal (snd variables["track_time"]) [ 0.0 .. 69.0 ] "the tracks' times"
            Expect.equal (snd variables["track_x"]) [ 0.0 .. 69.0 ] "the track"
            expectMentions [ "64 of 70 times" ] (File.ReadAllText(scratch.Path "summary.json"))
        }
    ]

[<Tests>]
let tests = testList "Found sets" (tables @ exports)
