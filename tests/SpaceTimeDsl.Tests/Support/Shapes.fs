/// Sets of a given shape, as if they had been found, to draw outlines round.
module SpaceTimeDsl.Tests.Shapes

open System
open SpaceTimeDsl.Numerics

/// The middles of the cells of a grid over a rectangle.
let lattice (left, right) (bottom, top) (step: float) =
    [|
        for x in left + step / 2.0 .. step .. right do
            for y in bottom + step / 2.0 .. step .. top -> [| x; y |]
    |]

/// Points that share the sphere evenly, on a Fibonacci spiral, with longitudes in 0…360.
let globe count =
    Array.init count (fun i ->
        let height = (2.0 * float i + 1.0) / float count - 1.0

        [|
            (float i * 180.0 * (3.0 - sqrt 5.0)) % 360.0
            Double.RadiansToDegrees(asin height)
        |])

/// The angle in degrees between two places on the sphere.
let arc (longitude, latitude) (point: float array) =
    let sine, cosine = Double.DegreesToRadians >> sin, Double.DegreesToRadians >> cos

    sine latitude * sine point[1]
    + cosine latitude * cosine point[1] * cosine (point[0] - longitude)
    |> min 1.0
    |> acos
    |> Double.RadiansToDegrees

/// Each set is a kind and a parent. Its radius on its track is one more than the number of the time.
let asFound (sets: (SetKind * int option) list) (labels: int array) (source: ISliceSource) =
    let make number (kind, parent) =
        let isMember label =
            label = number || (label >= 0 && snd sets[label] = Some number)

        FoundSet(
            Number = number,
            Kind = kind,
            Parent = Option.toNullable parent,
            Size = (Array.filter isMember labels).Length,
            Score = 0.5,
            Track = Array.init source.TimeCount (fun time -> SetPlace([||], float time + 1.0))
        )

    FoundSets(labels, Array.ofList (List.mapi make sets), null, source.Description, source.TimeCount)

/// Points that stay where they are, for as many times as the description has.
let standing (description: TrajectoryDescription) (points: float array array) : ISliceSource =
    let times =
        match description.Times with
        | null -> 2
        | given -> given.Count

    let positions =
        Array3D.init points.Length times points[0].Length (fun row _ axis -> points[row][axis])

    Trajectories.FromArray(positions, description)

/// The shoelace formula, for a ring that does not repeat its first point or does.
let signedArea (ring: (float * float) array) =
    Array.append ring [| ring[0] |]
    |> Array.pairwise
    |> Array.sumBy (fun ((x1, y1), (x2, y2)) -> (x1 * y2 - x2 * y1) / 2.0)
