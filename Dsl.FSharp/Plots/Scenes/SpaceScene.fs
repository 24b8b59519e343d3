/// An orthographic view of a box, with the three far walls outlined and ticks along three near edges. Lengths in the
/// view are shares of the box's longest side.
module internal SpaceTimeDsl.SpaceScene

open System

let private pointsPerSide: float = 240.0

/// Ticks are spaced as if a side were a little shorter, since it is seen at an angle.
let private pointsPerTickedSide: float = 230.0

let private wallColour: int = 0x999999
let private lineWidth: float = 0.8
let private uprightAxis: int = 2

// In points.
let private tickLength: float = 5.0
let private longestName: float = 150.0
let private margin: float = 6.0

[<NoComparison; NoEquality>]
type private Camera =
    {
        Sides: Ruler array
        Centre: float array
        /// Per axis, the length in the data that is drawn one unit long.
        Units: float array
        Rightward: float array
        Upward: float array
        TowardsViewer: float array
    }

let private cameraAt (azimuth: float, elevation: float) (units: float array) (box: Ruler array) : Camera =
    let turn = azimuth * Math.PI / 180.0
    let tilt = elevation * Math.PI / 180.0

    {
        Sides = box
        Centre = box |> Array.map (fun ruler -> (ruler.Low + ruler.High) / 2.0)
        Units = units
        Rightward = [| -sin turn; cos turn; 0.0 |]
        Upward = [| -sin tilt * cos turn; -sin tilt * sin turn; cos tilt |]
        TowardsViewer = [| cos tilt * cos turn; cos tilt * sin turn; sin tilt |]
    }

/// How far each point lies from the centre in a direction.
let private along (camera: Camera) (direction: float array) (points: float array array) : float array =
    let weights = Array.map2 (/) direction camera.Units

    let inline term (axis: int) (point: int) =
        weights[axis] * (points.[axis].[point] - camera.Centre[axis])

    Array.init points[0].Length (fun point -> term 0 point + term 1 point + term 2 point)

let private project (camera: Camera) (points: float array array) : Projection =
    {
        Across = along camera camera.Rightward points
        Up = along camera camera.Upward points
        Nearness = Some(along camera camera.TowardsViewer points)
    }

let private placeOf (camera: Camera) (point: float array) : float * float =
    let seen = project camera (Array.transpose [ point ])
    seen.Across[0], seen.Up[0]

/// The corner that is on the viewer's side along some axes, and on the far side along the others.
let private corner (camera: Camera) (nearAxes: int list) : float array =
    let coordinate (axis: int) (ruler: Ruler) =
        let isHighNear = camera.TowardsViewer[axis] >= 0.0
        let isNear = List.contains axis nearAxes
        if isNear = isHighNear then ruler.High else ruler.Low

    Array.mapi coordinate camera.Sides

let private placesOfCorners (camera: Camera) (corners: int list list) : float array * float array =
    corners
    |> List.map (corner camera >> placeOf camera)
    |> Array.ofList
    |> Array.unzip

let private farWall (camera: Camera) (first: int, second: int) : Layer =
    let xs, ys =
        placesOfCorners camera [ []; [ first ]; [ first; second ]; [ second ]; [] ]

    Layer.Line(xs, ys, wallColour, lineWidth)

/// An edge of the box that carries an axis. Places are in points from the box's centre, with y upwards.
[<NoComparison; NoEquality>]
type private Edge =
    {
        Along: Ruler
        Length: float
        PlaceAt: float -> float * float
        /// The direction in which its labels stand off it.
        Outwards: float * float
    }

let private edgeThrough (camera: Camera) (axis: int) (through: float array) : Edge =
    let ruler = camera.Sides[axis]

    let placeAt (value: float) =
        let x, y = placeOf camera (Array.updateAt axis value through)
        pointsPerSide * x, pointsPerSide * y

    let middleX, middleY = placeAt camera.Centre[axis]
    let distance = Double.Hypot(middleX, middleY)

    {
        Along = ruler
        Length = pointsPerTickedSide * Ruler.extent ruler / camera.Units[axis]
        PlaceAt = placeAt
        Outwards =
            if axis = uprightAxis || distance < 1.0 then
                -1.0, 0.0
            else
                middleX / distance, middleY / distance
    }

let private labelledEdges (camera: Camera) : Edge list =
    let nearInX = corner camera [ 0 ]
    let nearInY = corner camera [ 1 ]
    let leftmost = List.minBy (placeOf camera >> fst) [ nearInX; nearInY ]
    List.mapi (edgeThrough camera) [ nearInY; nearInX; leftmost ]

/// A text that stands off an edge by a gap, beside a value.
let private beside (edge: Edge) (gap: float) (value: float, words: string) : Inscription =
    let x, y = edge.PlaceAt value
    let outX, outY = edge.Outwards
    let size = Inscription.smallText
    let place = x + outX * (gap + Pen.Width(words, size) / 2.0), y + outY * (gap + size)
    Inscription.centred size place words

let private tickMark (edge: Edge) (value: float) : Layer =
    let x, y = edge.PlaceAt value
    let outX, outY = edge.Outwards

    let ends (start: float) (outwards: float) =
        [| start / pointsPerSide; (start + tickLength * outwards) / pointsPerSide |]

    Layer.Line(ends x outX, ends y outY, Palette.ink, lineWidth)

let private isClearOf (texts: Inscription list) (text: Inscription) : bool =
    not (List.exists (Inscription.collide text) texts)

/// Adds those of an edge's ticks that have room.
let private withTicks (marks: Layer list, texts: Inscription list) (edge: Edge) : Layer list * Inscription list =
    let textOf = beside edge (tickLength + 4.0)

    let ticks =
        Ticks.along edge.Along edge.Length
        |> List.filter (textOf >> isClearOf texts)
        |> Inscription.spacedOut textOf

    marks @ List.map (fst >> tickMark edge) ticks, texts @ List.map textOf ticks

/// Adds an edge's name, as near as the other texts allow.
let private withName (texts: Inscription list) (edge: Edge) : Inscription list =
    let name = Inscription.shortened Inscription.smallText longestName edge.Along.Label
    let middle = (edge.Along.Low + edge.Along.High) / 2.0
    let leastGap = 18.0 + Page.widestTick edge.Along edge.Length

    let placed =
        Seq.initInfinite (fun step -> beside edge (leastGap + 4.0 * float step) (middle, name))
        |> Seq.find (isClearOf texts)

    placed :: texts

/// Holds all eight corners and the labels.
let private emptyPanel (camera: Camera) (texts: Inscription list) : Panel =
    let xs, ys =
        placesOfCorners camera [ []; [ 0 ]; [ 1 ]; [ 2 ]; [ 0; 1 ]; [ 1; 2 ]; [ 0; 2 ]; [ 0; 1; 2 ] ]

    let boxes = List.map Inscription.box texts

    let holding (corners: float array) (spans: (float * float) list) =
        let ends =
            [|
                for start, length in spans do
                    yield! [ start; start + length ]
            |]

        let low, high =
            Ruler.range (Array.append (Array.map ((*) pointsPerSide) corners) ends)

        Ruler.around "" Scale.Linear 0.0 [| (low - margin) / pointsPerSide; (high + margin) / pointsPerSide |]

    let x = holding xs [ for box in boxes -> box.Left, box.Width ]
    let y = holding ys [ for box in boxes -> box.Top, box.Height ]

    { Panel.chart x y with
        Width = ceil (pointsPerSide * Ruler.extent x)
        Height = ceil (pointsPerSide * Ruler.extent y)
        IsFramed = false
        Layers = List.map (farWall camera) [ 0, 1; 1, 2; 2, 0 ]
    }

let private seenBy (camera: Camera) : Scene =
    let edges = labelledEdges camera
    let marks, ticks = List.fold withTicks ([], []) edges
    let texts = List.fold withName ticks edges

    let layerOf (text: Inscription) =
        Layer.Text(text.AtX / pointsPerSide, text.AtY / pointsPerSide, text.Words)

    {
        Panel = emptyPanel camera texts
        Front = marks @ List.map layerOf texts
        Coasts = None
        Project = project camera
        Box = camera.Sides
    }

/// The box in its true proportions, from an azimuth and an elevation in degrees.
let toScale (viewpoint: float * float) (box: Ruler array) : Scene =
    let longest = box |> Array.map Ruler.extent |> Array.max
    seenBy (cameraAt viewpoint (Array.create 3 longest) box)

/// The box stretched to a cube.
let asCube (viewpoint: float * float) (box: Ruler array) : Scene =
    seenBy (cameraAt viewpoint (Array.map Ruler.extent box) box)
