// Makes a coastline in the form that Scenes/Coastline.fs reads, from the land outlines of the npm package world-atlas:
//   dotnet fsi pack-coastline.fsx land-50m.json 100 coastline-50m.gz
//   dotnet fsi pack-coastline.fsx land-10m.json 500 coastline-10m.gz
// The number is the steps per degree.
open System.IO
open System.IO.Compression
open System.Text.Json

type Point = int * int

let source, stepsPerDegree, destination =
    match fsi.CommandLineArgs with
    | [| _; source; steps; destination |] -> source, float steps, destination
    | _ -> failwith "Give the TopoJSON file, the steps per degree, and the file to write."

let dateLine: int = int (180.0 * stepsPerDegree)
let nearPole: int = int (89.9 * stepsPerDegree)
let topology: JsonElement = JsonDocument.Parse(File.ReadAllText source).RootElement

/// An arc of TopoJSON holds steps on a grid, which the file's transform turns into degrees.
let pointsOf (arc: JsonElement) : Point list =
    let along (axis: int) =
        let scale =
            topology.GetProperty("transform").GetProperty("scale").[axis].GetDouble()

        let origin =
            topology.GetProperty("transform").GetProperty("translate").[axis].GetDouble()

        [ for step in arc.EnumerateArray() -> step[axis].GetInt32() ]
        |> List.scan (+) 0
        |> List.tail
        |> List.map (fun place -> int (round (stepsPerDegree * (origin + scale * float place))))

    List.zip (along 0) (along 1)

/// An end on the date line goes to the side of the other end, so that no segment spans the world.
let onOneSide ((x1, y1): Point, (x2, y2): Point) : Point * Point =
    if abs (x2 - x1) <= dateLine then
        (x1, y1), (x2, y2)
    elif abs x1 = dateLine then
        (-x1, y1), (x2, y2)
    elif abs x2 = dateLine then
        (x1, y1), (-x2, y2)
    else
        failwith "A segment crosses the date line with no point on it."

/// Land is also outlined where it was cut: along the date line, and around the South Pole. Natural Earth also
/// has a made-up island at 0° 0°.
let isCoast ((x1, y1): Point, (x2, y2): Point) : bool =
    let isCut = (abs x1 = dateLine && abs x2 = dateLine) || min y1 y2 < -nearPole
    let isMadeUp = float (abs x1 + abs y1) < 0.1 * stepsPerDegree
    not isCut && not isMadeUp && (x1, y1) <> (x2, y2)

/// Joins each segment to the one before it, if they meet.
let strokesOf (segments: (Point * Point) list) : Point list list =
    let prepend (start: Point, finish: Point) (strokes: Point list list) =
        match strokes with
        | next :: others when List.head next = finish -> (start :: next) :: others
        | _ -> [ start; finish ] :: strokes

    List.foldBack prepend segments []

let lineOf (stroke: Point list) : string =
    List.pairwise ((0, 0) :: stroke)
    |> List.map (fun ((x1, y1), (x2, y2)) -> $"%d{x2 - x1} %d{y2 - y1}")
    |> String.concat " "

using (new StreamWriter(new GZipStream(File.Create destination, CompressionLevel.SmallestSize))) (fun writer ->
    for arc in topology.GetProperty("arcs").EnumerateArray() do
        let segments =
            pointsOf arc |> List.pairwise |> List.map onOneSide |> List.filter isCoast

        for stroke in strokesOf segments do
            writer.Write(lineOf stroke + "\n"))
