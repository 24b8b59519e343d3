/// Positions as they are drawn: as coordinate × point, slice after slice, and wrapped into any periodic box.
module internal SpaceTimeDsl.Positions


/// The extent of a scene is found from about this many positions.
let private positionsForExtent: int = 1_000_000

/// How many of the data's own coordinates are drawn. A map leaves out the depth.
let private coordinatesDrawn (source: Numerics.ISliceSource) : int =
    if source.Geometry.IsSphere then
        2
    else
        min 3 source.Dimensions

/// Some trajectories in some slices. One dimension is drawn against time.
let gatherRows (source: Numerics.ISliceSource) (rows: int array) (slices: int array) : float array array =
    let dimensions = source.Dimensions
    let pointCount = rows.Length * slices.Length

    let points =
        Array.init (coordinatesDrawn source) (fun _ -> Array.zeroCreate<float> pointCount)

    for index in 0 .. slices.Length - 1 do
        use slice = source.Read slices[index]
        let positions = slice.Positions
        let first = index * rows.Length

        for axis in 0 .. points.Length - 1 do
            let period = source.Geometry.PeriodOf axis
            let values = points[axis]

            for place in 0 .. rows.Length - 1 do
                values[first + place] <- Geometry.Wrap(positions[rows[place] * dimensions + axis], period)

    if dimensions = 1 then
        let times =
            Array.init pointCount (fun point -> source.Times[slices[point / rows.Length]])

        [| points[0]; times |]
    else
        points

/// All trajectories in some slices.
let gather (source: Numerics.ISliceSource) (slices: int array) : float array array =
    gatherRows source (Array.init source.Count id) slices

/// One scene for all times, so that panels and frames can be compared.
let scene (viewpoint: float * float) (source: Numerics.ISliceSource) : Scene =
    let mostSlices = max 3 (positionsForExtent / source.Count)
    let points = gather source (Numerics.Thinning.Spread(source.TimeCount, mostSlices))
    let names = nonNull source.Description.Coordinates

    let rulerOf (axis: int) =
        let name = if axis < source.Dimensions then names[axis] else "time"
        Ruler.around name Scale.Linear 0.01 points[axis]

    match source.Dimensions with
    | _ when source.Geometry.IsSphere -> MapScene.around points[0] points[1]
    | 1 -> Scene.plane Panel.chart (rulerOf 0) (rulerOf 1)
    | 2 -> Scene.plane (Panel.withAspect 1.0) (rulerOf 0) (rulerOf 1)
    | _ -> SpaceScene.toScale viewpoint (Array.init 3 rulerOf)
