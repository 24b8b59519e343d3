/// Generated data whose eigenvalues suggest coherent sets that are not there, or hide those that are.
module SpaceTimeDsl.Tests.Misleading

open System
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Samples

/// Random walks from uniform starts in the part of a box that `isInside` allows. They wrap round periodic axes.
let walksWithin (isInside: float array -> bool) (sides: float list) (periods: float list) (count: int) =
    let random = Random 4

    let draw _ =
        [| for side in sides -> side * random.NextDouble() |]

    let step (from: float array) =
        let moved =
            from
            |> Array.mapi (fun axis x ->
                let next = x + 0.06 * (random.NextDouble() - 0.5)

                if periods[axis] > 0.0 then
                    (next + periods[axis]) % periods[axis]
                else
                    next)

        let isInBox = Seq.forall2 (fun x side -> x >= 0.0 && x <= side) moved sides
        if isInBox && isInside moved then moved else from

    let paths =
        Array.init count (fun _ ->
            Array.scan (fun place _ -> step place) (Seq.find isInside (Seq.initInfinite draw)) [| 1..7 |])

    Trajectories.ofArray (Array3D.init count 8 sides.Length (fun row time axis -> paths[row].[time].[axis]))
    |> withGeometry (Geometry.Periodic periods)

let channelWalks () =
    walksWithin (fun _ -> true) [ 6.0; 1.0 ] [ 6.0; 0.0 ] 900

/// Short walks from a spiral that covers the sphere evenly.
let sphereWalks (count: int) =
    let jitter = uniform 5 count 8 2

    Array3D.init count 8 2 (fun row time axis ->
        let longitude = float row * 137.508 % 360.0
        let latitude = asin (2.0 * (float row + 0.5) / float count - 1.0) * 180.0 / Math.PI
        let start = if axis = 0 then longitude else latitude

        start + 0.5 * Array.sumBy (fun x -> x - 0.5) jitter[row, 0..time, axis])
    |> Trajectories.ofArray
    |> withGeometry Geometry.Sphere

/// Even rows are seen up to a time and odd rows from another, of twelve.
let inTwoBatches (lastOfEarly: int) (firstOfLate: int) (positions: float[,,]) =
    positions
    |> Array3D.mapi (fun row time _ x ->
        let isSeen =
            if row % 2 = 0 then
                time <= lastOfEarly
            else
                time >= firstOfLate

        if isSeen then x else nan)

/// Adds trajectories, given as `fun stray time axis -> coordinate`.
let withStrays (count: int) (place: int -> int -> int -> float) (positions: float[,,]) =
    let rows = positions.GetLength 0

    Array3D.init (rows + count) (positions.GetLength 1) 2 (fun row time axis ->
        if row < rows then
            positions[row, time, axis]
        else
            place (row - rows) time axis)

/// Three planted sets, and six strays that are seen once or twice.
let threeAndSixShortLives () =
    let groups, positions = planted [ 150; 120; 90 ]
    let noise = uniform 9 6 12 2

    let place stray time axis =
        if time <= stray / 3 then noise[stray, time, axis] else nan

    groups, withStrays 6 place positions
