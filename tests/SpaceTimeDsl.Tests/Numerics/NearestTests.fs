/// The search for a number of nearest neighbours, against brute force.
module SpaceTimeDsl.Tests.NearestTests

open System
open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Numerics

let private euclidean (a: float array) (b: float array) =
    Array.sum (Array.map2 (fun x y -> pown (x - y) 2) a b)

let private periodic (periods: float list) (a: float array) (b: float array) =
    List.indexed periods
    |> List.sumBy (fun (axis, period) ->
        let direct = a[axis] - b[axis]

        pown
            (if period > 0.0 then
                 Math.IEEERemainder(direct, period)
             else
                 direct)
            2)

let private chord (a: float array) (b: float array) =
    let haversine degrees =
        pown (sin (degrees * Math.PI / 360.0)) 2

    let cosine degrees = cos (degrees * Math.PI / 180.0)

    4.0
    * (haversine (a[1] - b[1]) + cosine a[1] * cosine b[1] * haversine (a[0] - b[0]))

let private expectBruteForce geometry squaredDistance wanted (points: float array array) =
    let tree = PointTree(ReadOnlySpan(Array.concat points), points[0].Length, geometry)
    let table = NearestTable.Of(tree, wanted, Workers Execution.Default)

    let present =
        List.filter (fun row -> not (Double.IsNaN(points[row][0]))) [ 0 .. points.Length - 1 ]

    Expect.equal tree.Count present.Length "the points"

    for row in present do
        let distanceTo other =
            squaredDistance points[row] points[other]

        let expected =
            List.except [ row ] present
            |> List.map distanceTo
            |> List.sort
            |> List.truncate wanted

        let nearest = table[tree.PointOf row]
        let distances = nearest.SquaredDistances.ToArray()
        let found = nearest.Points.ToArray() |> Array.map tree.TrajectoryOf
        expectAllNear 1e-11 expected distances
        expectAllNear 1e-11 expected (Array.map distanceTo found)
        Expect.equal (Array.except [ row ] found) found "distinct others"

let private cloud count (point: (unit -> float) -> float list) =
    let random = Random count
    Array.init count (fun _ -> Array.ofList (point random.NextDouble))

[<Tests>]
let tests =
    testList
        "The nearest neighbours"
        [
            test "are those of brute force, at any size of slice and of search" {
                for count in [ 1; 2; 16; 17; 33; 49; 300 ] do
                    for wanted in [ 1; 24; 100 ] do
                        expectBruteForce
                            Geometry.Euclidean
                            euclidean
                            wanted
                            (cloud count (fun next -> [ next (); next () ]))
            }

            test "are found where the density varies a millionfold, in three dimensions" {
                cloud 400 (fun next -> List.map ((*) (100.0 ** -next())) [ next (); next (); next () ])
                |> expectBruteForce Geometry.Euclidean euclidean 12
            }

            test "wrap round periodic axes only" {
                cloud 400 (fun next -> [ 5.0 * next () - 2.0; next () ])
                |> expectBruteForce (Geometry.Periodic [ 1.5; 0.0 ]) (periodic [ 1.5; 0.0 ]) 12
            }

            test "follow the chord on the sphere" {
                cloud 400 (fun next -> [ 360.0 * next (); 180.0 * next () - 90.0 ])
                |> expectBruteForce Geometry.Sphere chord 12
            }

            test "bear ties, repeats and missing positions" {
                cloud 400 (fun next ->
                    if next () < 0.3 then
                        [ nan; nan ]
                    else
                        [ floor (4.0 * next ()); floor (4.0 * next ()) ])
                |> expectBruteForce Geometry.Euclidean euclidean 20
            }
        ]
