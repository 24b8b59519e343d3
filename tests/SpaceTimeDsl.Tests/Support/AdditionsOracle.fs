/// Bandwidths from neighbours and the absorbing boundary, transcribed from the manual with dense matrices.
module SpaceTimeDsl.Tests.AdditionsOracle

open System
open MathNet.Numerics.LinearAlgebra
open SpaceTimeDsl.Tests.Oracle
open SpaceTimeDsl.Tests.Samples

let private sitesOf (points: float array array) =
    points |> Array.filter (isMissing >> not) |> Array.distinct

/// The other distinct positions, nearest first.
let private nearest method count (sites: float array array) point =
    sites
    |> Array.filter ((<>) point)
    |> Array.sortBy (method.SquaredDistance point)
    |> Array.truncate count

let private reach method count sites point =
    nearest method count sites point
    |> Array.tryLast
    |> Option.map (method.SquaredDistance point >> sqrt)

/// The geometric mean of the distance to a nearest neighbour.
let private typicalDistance method count (positions: float[,,]) =
    let distances =
        slicesOf positions
        |> Array.map sitesOf
        |> Array.collect (fun sites -> Array.choose (reach method count sites) sites)

    if distances.Length = 0 then
        1.0
    else
        exp (Array.averageBy log distances)

let private scalesOf method count typical (points: float array array) =
    let sites = sitesOf points

    let scaleAt point =
        if isMissing point then
            1.0
        else
            defaultArg (reach method count sites point) typical / typical

    Array.map scaleAt points

/// d²/εᵢⱼ for every pair, and NaN for a missing point with another.
let private arguments method (points: float array array) (scales: float array) =
    let entry i j =
        if i = j then
            0.0
        else
            method.SquaredDistance points[i] points[j]
            / (method.Eps * scales[i] * scales[j])

    CreateMatrix.Dense(points.Length, points.Length, entry)

let private vector (point: float array) = CreateVector.DenseOfArray point

let private onSphere (point: float array) =
    let lon, lat = Double.DegreesToRadians point[0], Double.DegreesToRadians point[1]
    vector [| cos lat * cos lon; cos lat * sin lon; sin lat |]

/// The shortest way from one embedded point to another.
let private way (case: Case) (from: Vector<float>) (target: Vector<float>) =
    let shortest axis (step: float) =
        match Seq.tryItem axis case.Geometry.Periods with
        | Some period when period > 0.0 -> Math.IEEERemainder(step, period)
        | _ -> step

    (target - from).MapIndexed(shortest, Zeros.Include)

let private isAtEdge (case: Case) (sites: float array array) (point: float array) =
    let embed = if case.Geometry.IsSphere then onSphere else vector
    let here = embed point
    let ways = nearest case.Method 24 sites point |> Array.map (embed >> way case here)

    if ways.Length < 2 then
        false
    else
        let radius = (Array.last ways).L2Norm()
        let units = ways[.. ways.Length - 2] |> Array.map _.Normalize(2.0)
        let mean = Array.reduce (+) units / float units.Length

        let inward =
            if case.Geometry.IsSphere then
                mean - mean.DotProduct here * here
            else
                mean

        let outside = here - 1.3 * radius * inward.Normalize 2.0

        let centre =
            if case.Geometry.IsSphere then
                outside.Normalize 2.0
            else
                outside

        inward.L2Norm() > 0.25
        && sites
           |> Array.forall (fun site -> (way case centre (embed site)).L2Norm() >= radius)

/// Q for a case, with bandwidths from some neighbour, an absorbing boundary, both or neither.
let operator (neighbours: int option) (absorbs: bool) (case: Case) =
    let method, slices = case.Method, slicesOf case.Positions

    let cutoff = method.Cutoff * (1.0 + 1e-9)

    let scales =
        match neighbours with
        | Some count -> scalesOf method count (typicalDistance method count case.Positions)
        | None -> Array.map (fun _ -> 1.0)

    let isLost row time =
        let seenAt = List.filter (isSeen slices row) [ 0 .. slices.Length - 1 ]
        absorbs && not seenAt.IsEmpty && time > List.max seenAt

    let transitions time (points: float array array) =
        let sites = sitesOf points
        let x = arguments method points (scales points)

        let k =
            x.Map((fun value -> if value <= cutoff then method.Shape value else 0.0), Zeros.Include)

        let edge =
            [ 0 .. points.Length - 1 ]
            |> List.filter (fun row -> absorbs && isSeen slices row time && isAtEdge case sites points[row])

        let survives row =
            let isInLayer = edge |> List.exists (fun other -> x[row, other] <= cutoff / 9.0)
            if isInLayer || isLost row time then 0.0 else 1.0

        let d = CreateMatrix.DiagonalOfDiagonalArray(Array.init points.Length survives)
        d * rowNormalised (symmetricFormOf method k) * d

    Array.mapi transitions slices
    |> meanOverTime method (fun row time -> isSeen slices row time || isLost row time)
