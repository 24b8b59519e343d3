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

/// An axis's name and ticks, along the edge that passes through a corner.
let private labelledEdge (camera: Camera) (axis: int) (through: float array) : Layer list =
    let ruler = camera.Sides[axis]

    let placeAt (value: float) =
        placeOf camera (Array.updateAt axis value through)

    let middleX, middleY = placeAt camera.Centre[axis]
    let distance = sqrt (middleX ** 2.0 + middleY ** 2.0) + 1e-9

    // The direction in which the labels stand off the edge.
    let outX, outY =
        if axis = uprightAxis then
            -1.0, 0.0
        else
            middleX / distance, middleY / distance

    [
        Layer.Text(middleX + 0.27 * outX, middleY + 0.21 * outY, ruler.Label)

        for value, text in Ticks.along ruler (pointsPerTickedSide * Ruler.extent ruler / camera.Units[axis]) do
            let x, y = placeAt value
            let roomForText = 0.04 + 0.015 * float text.Length
            Layer.Line([| x; x + 0.02 * outX |], [| y; y + 0.02 * outY |], Palette.ink, lineWidth)
            Layer.Text(x + roomForText * outX, y + 0.075 * outY, text)
    ]

let private labels (camera: Camera) : Layer list =
    let nearInX = corner camera [ 0 ]
    let nearInY = corner camera [ 1 ]
    let leftmost = List.minBy (placeOf camera >> fst) [ nearInX; nearInY ]
    List.concat (List.mapi (labelledEdge camera) [ nearInY; nearInX; leftmost ])

/// Holds all eight corners, with room for the labels on the left and below.
let private emptyPanel (camera: Camera) : Panel =
    let xs, ys =
        placesOfCorners camera [ []; [ 0 ]; [ 1 ]; [ 2 ]; [ 0; 1 ]; [ 1; 2 ]; [ 0; 2 ]; [ 0; 1; 2 ] ]

    let x =
        Ruler.around "" Scale.Linear 0.0 [| Array.min xs - 0.36; Array.max xs + 0.14 |]

    let y =
        Ruler.around "" Scale.Linear 0.0 [| Array.min ys - 0.14; Array.max ys + 0.03 |]

    { Panel.chart x y with
        Width = round (pointsPerSide * Ruler.extent x)
        Height = round (pointsPerSide * Ruler.extent y)
        IsFramed = false
        Layers = List.map (farWall camera) [ 0, 1; 1, 2; 2, 0 ]
    }

let private seenBy (camera: Camera) : Scene =
    {
        Panel = emptyPanel camera
        Front = labels camera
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
