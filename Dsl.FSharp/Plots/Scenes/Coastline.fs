/// Natural Earth's coastline, at a level of detail that suits a map, and only where the map shows it.
///
/// Each level is a text file, gzipped if its name says so, with a line per stroke. A line holds whole steps in
/// longitude and latitude by turns, the first from 0° 0°; one that starts with # is a comment. Strokes end at the date
/// line. Assets/pack-coastline.fsx makes the two finer levels.
module internal SpaceTimeDsl.Coastline

open System
open System.Globalization
open System.IO
open System.IO.Compression

/// Longitudes and latitudes, in degrees.
type Stroke = float array * float array

type private Level =
    { Asset: string; StepsPerDegree: float }

/// A level serves until its usual segment, of 0.8° at 1:110m and 0.1° at 1:50m, grows to a few points on the page.
let private levelFor (longitude: Ruler) (latitude: Ruler) : Level =
    let degreesShown = max (Ruler.extent longitude) (Ruler.extent latitude)

    if degreesShown >= 150.0 then
        {
            Asset = "coastline.txt"
            StepsPerDegree = 100.0
        }
    elif degreesShown >= 30.0 then
        {
            Asset = "coastline-50m.gz"
            StepsPerDegree = 100.0
        }
    else
        {
            Asset = "coastline-10m.gz"
            StepsPerDegree = 500.0
        }

let private strokeOf (stepsPerDegree: float) (line: string) : Stroke =
    let points = (line.AsSpan().Count ' ' + 1) / 2
    let coordinates = Array.init 2 (fun _ -> Array.zeroCreate<float> points)
    let place = [| 0; 0 |]
    let mutable rest = line.AsSpan()

    for point in 0 .. points - 1 do
        for axis in 0..1 do
            let space = rest.IndexOf ' '
            let length = if space < 0 then rest.Length else space
            place[axis] <- place[axis] + Int32.Parse(rest.Slice(0, length), CultureInfo.InvariantCulture)
            coordinates.[axis].[point] <- float place[axis] / stepsPerDegree
            rest <- rest.Slice(space + 1)

    coordinates[0], coordinates[1]

let private read (level: Level) : Stroke array =
    let stored = Assets.stream level.Asset

    let text: Stream =
        if level.Asset.EndsWith(".gz", StringComparison.Ordinal) then
            new GZipStream(stored, CompressionMode.Decompress)
        else
            stored

    use reader = new StreamReader(text)

    [|
        while not reader.EndOfStream do
            let line = nonNull (reader.ReadLine())

            if not (line.StartsWith '#') then
                strokeOf level.StepsPerDegree line
    |]

/// The runs of a stroke's segments that reach into a view, once the stroke is turned by some degrees of longitude.
/// Their ends may lie outside the view, so that lines run up to its frame.
let private partsWithin (longitude: Ruler) (latitude: Ruler) (turn: float) (stroke: Stroke) : Stroke list =
    let longitudes, latitudes = stroke

    let overlaps (ruler: Ruler) (one: float) (other: float) =
        Math.Max(one, other) >= ruler.Low && Math.Min(one, other) <= ruler.High

    let isShown (segment: int) =
        segment >= 0
        && segment + 1 < longitudes.Length
        && overlaps latitude latitudes[segment] latitudes[segment + 1]
        && overlaps longitude (longitudes[segment] + turn) (longitudes[segment + 1] + turn)

    let segments =
        seq { 0 .. longitudes.Length - 2 } |> Seq.filter isShown |> List.ofSeq

    let firsts = segments |> List.filter (fun segment -> not (isShown (segment - 1)))
    let lasts = segments |> List.filter (fun segment -> not (isShown (segment + 1)))

    [
        for first, last in List.zip firsts lasts ->
            Array.map ((+) turn) longitudes[first .. last + 1], latitudes[first .. last + 1]
    ]

/// The coasts in a view, in the view's own longitudes, which may run past the date line.
let within (longitude: Ruler) (latitude: Ruler) : Stroke list =
    let strokes = read (levelFor longitude latitude)

    let reachesView (turn: float) =
        turn + 180.0 > longitude.Low && turn - 180.0 < longitude.High

    [
        for turn in List.filter reachesView [ -360.0; 0.0; 360.0 ] do
            for stroke in strokes do
                yield! partsWithin longitude latitude turn stroke
    ]
