/// The paper's formulas, transcribed with dense matrices and no thought for speed. Shares no code with the product.
module SpaceTimeDsl.Tests.Oracle

open System
open MathNet.Numerics.LinearAlgebra

let euclidean (a: float array) (b: float array) =
    Array.map2 (fun x y -> (x - y) * (x - y)) a b |> Array.sum

let periodic (periods: float array) (a: float array) (b: float array) =
    (periods, a, b)
    |||> Array.map3 (fun period x y ->
        if period = 0.0 then
            x - y
        else
            Math.IEEERemainder(x - y, period))
    |> Array.sumBy (fun gap -> gap * gap)

/// The squared chord, by the haversine formula.
let spherical (a: float array) (b: float array) =
    let radians degrees = degrees * Math.PI / 180.0
    let haversine degrees = sin (radians degrees / 2.0) ** 2.0

    4.0
    * (haversine (a[1] - b[1])
       + cos (radians a[1]) * cos (radians b[1]) * haversine (a[0] - b[0]))

type Method =
    {
        SquaredDistance: float array -> float array -> float
        /// The kernel as a function of d²/ε.
        Shape: float -> float
        Eps: float
        Cutoff: float
        /// None for the forward-backward operator.
        Alpha: float option
        Skip: bool
    }

let defaults eps =
    {
        SquaredDistance = euclidean
        Shape = fun x -> exp -x
        Eps = eps
        Cutoff = 2.0
        Alpha = None
        Skip = false
    }

let isMissing = Array.exists Double.IsNaN

let kernel method (points: float array array) =
    let entry i j =
        if i = j then
            method.Shape 0.0
        elif isMissing points[i] || isMissing points[j] then
            0.0
        else
            let squared = method.SquaredDistance points[i] points[j]

            if squared <= method.Cutoff * method.Eps * (1.0 + 1e-9) then
                method.Shape(squared / method.Eps)
            else
                0.0

    CreateMatrix.Dense(points.Length, points.Length, entry)

let rowNormalised (matrix: Matrix<float>) =
    let sums = matrix.RowSums()
    matrix.MapIndexed((fun row _ value -> value / sums[row]), Zeros.Include)

/// The symmetric matrix whose normalised rows are the slice's transition probabilities.
let symmetricFormOf method (k: Matrix<float>) =
    match method.Alpha with
    | None -> (rowNormalised k).TransposeThisAndMultiply(rowNormalised k)
    | Some alpha ->
        let sums = k.RowSums()
        k.MapIndexed((fun i j value -> value / (sums[i] ** alpha * sums[j] ** alpha)), Zeros.Include)

let symmetricForm method points =
    symmetricFormOf method (kernel method points)

let slicesOf (positions: float[,,]) =
    Array.init (positions.GetLength 1) (fun time ->
        Array.init (positions.GetLength 0) (fun row -> positions[row, time, *]))

/// The mean of the slices' transition matrices. Under `Skip`, a row counts only in the slices where it takes part.
let meanOverTime method (takesPart: int -> int -> bool) (matrices: Matrix<float> array) =
    CreateMatrix.DenseOfRowVectors
        [|
            for row in 0 .. matrices[0].RowCount - 1 do
                let seen = List.filter (takesPart row) [ 0 .. matrices.Length - 1 ]

                let times =
                    if method.Skip && not seen.IsEmpty then
                        seen
                    else
                        [ 0 .. matrices.Length - 1 ]

                (times |> List.map (fun time -> matrices[time].Row row) |> List.reduce (+))
                / float times.Length
        |]

let isSeen (slices: float array array array) row time = not (isMissing slices.[time].[row])

let operator method (positions: float[,,]) =
    let slices = slicesOf positions

    slices
    |> Array.map (symmetricForm method >> rowNormalised)
    |> meanOverTime method (isSeen slices)

/// The eigenvalues by falling real part, without the rows that are connected to no other.
let eigenvalues (matrix: Matrix<float>) =
    let kept =
        [|
            for row in 0 .. matrix.RowCount - 1 do
                if matrix.Row(row).ToArray() |> Array.filter ((<>) 0.0) |> Array.length > 1 then
                    row
        |]

    let connected =
        CreateMatrix.Dense(kept.Length, kept.Length, fun i j -> matrix[kept[i], kept[j]])

    connected.Evd(Symmetricity.Asymmetric).EigenValues.ToArray()
    |> Array.sortByDescending _.Real
