/// An equirectangular map. Nothing is joined across its edge, so there are no streaks at the date line.
module internal SpaceTimeDsl.MapScene

open System

/// Data that leaves fewer degrees of longitude empty than this is shown on a map of the world.
let private leastEmptyDegrees: int = 60

let private leastDegreesShown: float = 1e-3
let private margin: float = 0.06
let private coastColour: int = 0x555555
let private coastWidth: float = 0.6

/// The same meridian, within one turn to the east of another.
let private eastOf (west: float) (longitude: float) : float =
    west + Geometry.Wrap(longitude - west, 360.0)

/// The western edge and the width of the narrowest range that holds them all; the whole world if it is wide.
let private longitudeRange (longitudes: float array) : float * float =
    let isOccupied = Array.zeroCreate<bool> 360

    for longitude in longitudes do
        if Double.IsFinite longitude then
            isOccupied[(int (floor longitude) % 360 + 360) % 360] <- true

    let gapBefore (degree: int) =
        if isOccupied[degree] then
            Seq.init 359 (fun back -> isOccupied[(degree + 359 - back) % 360])
            |> Seq.takeWhile not
            |> Seq.length
        else
            -1

    let afterWidestGap = List.maxBy gapBefore [ 0..359 ]

    if gapBefore afterWidestGap < leastEmptyDegrees then
        -180.0, 360.0
    else
        let west =
            if afterWidestGap >= 180 then
                afterWidestGap - 360
            else
                afterWidestGap

        let low, high = longitudes |> Array.map (eastOf (float west)) |> Ruler.range
        low, high - low

let private latitudeRuler (isWorld: bool) (latitudes: float array) : Ruler =
    let south, north = Ruler.range latitudes

    let ruler =
        Ruler.around "latitude" Scale.Latitude margin [| south; max north (south + leastDegreesShown) |]

    if isWorld then
        { ruler with Low = -90.0; High = 90.0 }
    else
        { ruler with
            Low = max -90.0 ruler.Low
            High = min 90.0 ruler.High
        }

/// How much longer a degree of latitude is than one of longitude at the map's middle; at most five times.
let private aspect (latitude: Ruler) : float =
    let middleInRadians = (latitude.Low + latitude.High) * Math.PI / 360.0
    1.0 / max 0.2 (cos middleInRadians)

let private coastLayer (longitudes: float array, latitudes: float array) : Layer =
    Layer.Line(longitudes, latitudes, coastColour, coastWidth)

let around (longitudes: float array) (latitudes: float array) : Scene =
    let west, width = longitudeRange longitudes
    let isWorld = width = 360.0
    let east = west + max width leastDegreesShown

    let x =
        Ruler.around "longitude" Scale.Longitude (if isWorld then 0.0 else margin) [| west; east |]

    let y = latitudeRuler isWorld latitudes
    let panel = Panel.withAspect (aspect y) x y
    let coasts = Coastline.within panel.X panel.Y
    let oppositeMeridian = west + width / 2.0 - 180.0

    {
        Panel = panel
        Front = List.map coastLayer coasts
        Coasts = Some coasts
        Project = fun points -> Scene.flat (Array.map (eastOf oppositeMeridian) points[0]) points[1]
        Box = [| x; y |]
    }
