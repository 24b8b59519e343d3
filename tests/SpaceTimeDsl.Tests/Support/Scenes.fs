/// Small scenes whose coherent sets are known by construction. Everything is seeded.
module SpaceTimeDsl.Tests.Scenes

open System
open SpaceTimeDsl

/// A disc, or a ball that turns about the third axis. It turns and drifts by so much in each step.
type Vortex =
    {
        Centre: float list
        Radius: float
        Turn: float
        Drift: float list
    }

/// Positions as trajectory × time × coordinate, and each trajectory's vortex or −1.
type Scene =
    {
        Positions: float[,,]
        Truth: int array
    }

let vortex centre radius turn =
    {
        Centre = centre
        Radius = radius
        Turn = turn
        Drift = List.map (fun _ -> 0.0) centre
    }

let private centreAt time (each: Vortex) =
    List.map2 (fun start drift -> start + drift * float time) each.Centre each.Drift
    |> Array.ofList

let private isInside time (point: float array) (each: Vortex) =
    Array.sum (Array.map2 (fun x centre -> pown (x - centre) 2) point (centreAt time each)) < pown each.Radius 2

let private carried time (start: float array) (each: Vortex) =
    let offset = Array.map2 (-) start (centreAt 0 each)
    let sine, cosine = sin (each.Turn * float time), cos (each.Turn * float time)
    let turned = Array.copy offset
    turned[0] <- cosine * offset[0] - sine * offset[1]
    turned[1] <- sine * offset[0] + cosine * offset[1]
    Array.map2 (+) turned (centreAt time each)

/// Rigid vortices in the unit square or cube. All other points are drawn afresh at each time, where `mayGo` lets a
/// point from their start.
let stirredWithin (mayGo: float array -> float array -> bool) count times (vortices: Vortex list) =
    let random = Random 1

    let draw () =
        Array.init vortices.Head.Centre.Length (fun _ -> random.NextDouble())

    let starts = Array.init count (fun _ -> draw ())

    let truth =
        starts
        |> Array.map (fun start -> defaultArg (List.tryFindIndex (isInside 0 start) vortices) -1)

    let at row time =
        if truth[row] >= 0 then
            carried time starts[row] vortices[truth[row]]
        else
            Seq.initInfinite (fun _ -> draw ())
            |> Seq.find (fun point -> mayGo starts[row] point && not (List.exists (isInside time point) vortices))

    let points = Array2D.init count times at

    {
        Positions = Array3D.init count times starts[0].Length (fun row time axis -> points[row, time][axis])
        Truth = truth
    }

let stirred count times vortices =
    stirredWithin (fun _ _ -> true) count times vortices

/// Three vortices of different sizes, of which the first drifts and the second turns clockwise.
let three =
    [
        { vortex [ 0.22; 0.25 ] 0.16 0.6 with
            Drift = [ 0.004; 0.003 ]
        }
        vortex [ 0.72; 0.3 ] 0.13 -0.9
        vortex [ 0.55; 0.76 ] 0.1 0.5
    ]

/// Applies `fun time position -> position`, once to each position.
let mapped (change: int -> float array -> float array) (positions: float[,,]) =
    let changed =
        Array2D.init (positions.GetLength 0) (positions.GetLength 1) (fun row time ->
            change time positions[row, time, *])

    positions |> Array3D.mapi (fun row time axis _ -> changed[row, time][axis])

/// Random walks from uniform starts in the unit square, which they may leave.
let walks step count times =
    let random = Random 2
    let positions = Array3D.init count times 2 (fun _ _ _ -> random.NextDouble())

    for row in 0 .. count - 1 do
        for time in 1 .. times - 1 do
            for axis in 0..1 do
                positions[row, time, axis] <- positions[row, time - 1, axis] + step * (positions[row, time, axis] - 0.5)

    positions

let on (geometry: Geometry) (positions: float[,,]) =
    Numerics.Trajectories.FromArray(positions, Numerics.TrajectoryDescription(Geometry = geometry))
