/// The paths of sets' centres in a scene, as coordinate × time. A path runs on through a seam, and is drawn once for
/// each turn of the box that it reaches, so it never streaks back across the picture.
module internal SpaceTimeDsl.Tracks

open System

/// Of a path that goes right round a periodic axis, only a tail of this share of the period is drawn.
let private tailShare: float = 0.2

/// For each axis of a scene; 0 if it has no seam.
let periods (source: Numerics.ISliceSource) (scene: Scene) : float array =
    Array.init scene.Box.Length (fun axis ->
        match axis with
        | 0 when source.Geometry.IsSphere -> 360.0
        | _ when axis >= source.Dimensions -> 0.0
        | _ -> source.Geometry.PeriodOf axis)

/// The same place in the turn that is nearest to another.
let nearestTo (other: float) (period: float) (value: float) : float =
    if period > 0.0 then
        other + Math.IEEERemainder(value - other, period)
    else
        value

/// Each known value is taken in the turn of the last known one.
let private unwrapped (period: float) (values: float array) : float array =
    let follow (last: float) (value: float) =
        let near =
            if Double.IsNaN last then
                value
            else
                nearestTo last period value

        near, (if Double.IsNaN near then last else near)

    fst (Array.mapFold follow nan values)

/// One dimension is drawn against time.
let pathOf (periods: float array) (found: Numerics.FoundSets) (set: FoundSet) : float array array =
    let coordinate (axis: int) (period: float) =
        if axis < set.Track[0].Centre.Count then
            unwrapped period [| for place in set.Track -> place.Centre[axis] |]
        else
            Array.ofSeq found.Times

    Array.mapi coordinate periods

/// Whether some of a path spans more than a share of a period.
let private spansMore (share: float) (periods: float array) (path: float array array) : bool =
    let exceeds (period: float) (values: float array) =
        let low, high = Ruler.range values
        period > 0.0 && high - low > share * period

    Array.exists2 exceeds periods path

let goesRound (periods: float array) (path: float array array) : bool = spansMore 1.0 periods path

let between (first: int) (last: int) (path: float array array) : float array array =
    path |> Array.map (fun values -> values[first..last])

/// The time at which the drawn part of a path starts, if it ends at another.
let startOfTail (periods: float array) (path: float array array) (last: int) : int =
    let isShort (first: int) =
        not (spansMore tailShare periods (between first last path))

    if goesRound periods path then
        seq { last - 1 .. -1 .. 0 }
        |> Seq.takeWhile isShort
        |> Seq.fold min (max 0 (last - 1))
    else
        0

/// The path, moved by whole periods, wherever that reaches into a box.
let copiesIn (box: Ruler array) (periods: float array) (path: float array array) : float array array list =
    let movedAlong (axis: int) (copy: float array array) =
        let period = periods[axis]
        let low, high = Ruler.range copy[axis]

        if period = 0.0 then
            [ copy ]
        else
            [
                for turns in ceil ((box[axis].Low - high) / period) .. floor ((box[axis].High - low) / period) ->
                    Array.updateAt axis (Array.map ((+) (turns * period)) copy[axis]) copy
            ]

    List.fold (fun copies axis -> List.collect (movedAlong axis) copies) [ path ] [ 0 .. box.Length - 1 ]
