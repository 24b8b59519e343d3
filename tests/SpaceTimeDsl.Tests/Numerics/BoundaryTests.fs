/// The absorbing boundary: its formula, the Dirichlet Laplacian, and where the edge is.
module SpaceTimeDsl.Tests.BoundaryTests

open System
open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Samples

let private gridOf across =
    [
        for i in 0..across do
            for j in 0..across -> [| float i / float across; float j / float across |]
    ]

let private randomPoints count dimensions =
    let random = Random 3
    List.init count (fun _ -> Array.init dimensions (fun _ -> random.NextDouble()))

let private inDisc (point: float array) =
    Oracle.euclidean point [| 0.5; 0.5 |] <= 0.25

let private edgeOf (geometry: Geometry) (points: float array list) =
    let data = Trajectories.ofArray (cloud points) |> withGeometry geometry
    let source: Numerics.ISliceSource = data.Core
    let sites = Numerics.SliceSites.Of(source, source.Read 0)

    let bySite =
        Numerics.OpenEdge.Of(sites.Tree, geometry, Numerics.Workers Numerics.Execution.Default)

    let flags = sites.ByTrajectory(bySite, false)
    points |> List.indexed |> List.filter (fst >> Array.get flags) |> List.map snd

let private depthInCube (point: float array) =
    point |> Array.map (fun x -> min x (1.0 - x)) |> Array.min

/// −Δ on the unit square, and on the disc of radius ½ from the zeros of Bessel functions.
let private squareRates =
    [ for waves in [ 2.0; 5.0; 5.0; 8.0 ] -> waves * Math.PI ** 2.0 ]

let private discRates =
    [ for zero in [ 2.404826; 3.831706; 3.831706; 5.135622 ] -> 4.0 * zero * zero ]

/// The largest relative error of L's first eigenvalues. Q tends to I + ½εΔ, times the cutoff's factor.
let private dirichletError (rates: float list) (eps: float) (points: float array list) =
    let factor = 0.5 * (1.0 - 3.0 * exp -2.0) / (1.0 - exp -2.0)
    let options = [ AbsorbingBoundary; Eigenpairs 4; Tolerance 1e-6 ]

    let solved =
        Trajectories.ofArray (cloud points) |> diffuseWith options eps |> spectrum

    (rates, solved.GeneratorEigenvalues)
    ||> Seq.map2 (fun rate found -> abs (found / (-factor * rate) - 1.0))
    |> Seq.max

/// Two squares that are stirred and touch, the second of them larger.
let private twoGroups = planted [ 250; 350 ]

[<Tests>]
let tests =
    testList
        "An absorbing boundary"
        [
            property "gives the matrix of its formula" 50 cases (fun case ->
                let built =
                    Trajectories.ofArray case.Positions
                    |> withGeometry case.Geometry
                    |> diffuseWith (AbsorbingBoundary :: optionsOf case.Method) case.Method.Eps

                expectSameMatrix 1e-12 (AdditionsOracle.operator None true case) (built.ToMatrix())
                Expect.equal built.Components (diffused case).Components "who meets whom is unchanged")

            for shape, rates, keep in [ "square", squareRates, (fun _ -> true); "disc", discRates, inDisc ] do
                test $"approaches the Dirichlet eigenvalues of a %s{shape} on a grid" {
                    let errorAt across =
                        dirichletError rates (4.75 / float across ** 2.0) (List.filter keep (gridOf across))

                    let coarse, fine = errorAt 40, errorAt 120
                    Expect.isLessThan fine 0.03 "the error"
                    Expect.isLessThan fine (0.6 * coarse) "it falls with the spacing"
                }

                test $"has the Dirichlet eigenvalues of a %s{shape} on random points" {
                    let error = dirichletError rates 6e-4 (List.filter keep (randomPoints 20_000 2))
                    Expect.isLessThan error 0.08 "the error"
                }

            test "is the outermost row of a grid, also where positions repeat" {
                let grid = gridOf 20
                let rim = List.filter (fun point -> depthInCube point = 0.0) grid

                let isFarFromCorners (point: float array) =
                    point |> Array.exists (fun x -> abs (x - 0.5) < 0.3)

                let edge = edgeOf Geometry.Euclidean grid
                Expect.containsAll edge rim "the whole rim"
                Expect.equal (List.filter isFarFromCorners edge) (List.filter isFarFromCorners rim) "and no more"
                let repeated = List.collect (List.replicate 30)
                Expect.equal (edgeOf Geometry.Euclidean (repeated grid)) (repeated edge) "every copy"
            }

            for dimensions in 1..3 do
                test $"is never inside random points in %d{dimensions}-D, and a torus has none" {
                    let points = randomPoints 20_000 dimensions
                    let spacing = 20_000.0 ** (-1.0 / float dimensions)
                    let depths = edgeOf Geometry.Euclidean points |> List.map depthInCube
                    Expect.isLessThan (List.max depths) (12.0 / float dimensions ** 1.5 * spacing) "the deepest"
                    Expect.isEmpty (edgeOf (Geometry.Periodic(Array.create dimensions 1.0)) points) "on the torus"
                }

            test "is absent from a whole sphere, and is the equator of half a sphere" {
                let random =
                    randomPoints 5000 2
                    |> List.map (fun p -> [| 360.0 * p[0]; Double.RadiansToDegrees(asin (2.0 * p[1] - 1.0)) |])

                let graticule =
                    gridOf 36 |> List.map (fun p -> [| 360.0 * p[0]; 180.0 * p[1] - 90.0 |])

                for points in [ random; List.take 60 random; graticule ] do
                    Expect.isEmpty (edgeOf Geometry.Sphere points) "the whole"

                let edge =
                    random |> List.filter (fun point -> point[1] > 0.0) |> edgeOf Geometry.Sphere

                Expect.isGreaterThan edge.Length 60 "the half"
                Expect.all edge (fun point -> point[1] < 8.0) "by the equator"
            }

            test "changes nothing where there is no edge and nobody is lost" {
                let torus =
                    Trajectories.ofArray (uniform 2 400 3 2)
                    |> withGeometry (Geometry.Periodic [| 1.0; 1.0 |])

                let reflecting, absorbing =
                    diffuse 0.005 torus, diffuseWith [ AbsorbingBoundary ] 0.005 torus

                Expect.sequenceEqual (spectrum absorbing).Eigenvalues (spectrum reflecting).Eigenvalues "eigenvalues"
                Expect.sequenceEqual (cluster 3 absorbing).Labels (cluster 3 reflecting).Labels "sets"
            }

            test "absorbs after the last position, and leaves earlier gaps to the missing rule" {
                let positions =
                    Array3D.init 100 5 2 (fun row _ axis -> (torusGrid 10)[row, 0, axis])

                for time in [ 0; 2; 4 ] do
                    positions[7, time, 0] <- nan

                let data =
                    Trajectories.ofArray positions
                    |> withGeometry (Geometry.Periodic [| 1.0; 1.0 |])

                for rule, surviving in [ StayWhenMissing, 4.0 / 5.0; SkipMissing, 2.0 / 3.0 ] do
                    let sums = (diffuseWith [ AbsorbingBoundary; rule ] 0.01 data).ToMatrix().RowSums()
                    expectAllNear 1e-12 (List.init 100 (fun row -> if row = 7 then surviving else 1.0)) sums
            }

            test "has the dense eigenvalues, and k-means and the embedding start from Ξ₁" {
                let groups, positions = twoGroups

                let diffusion =
                    Trajectories.ofArray positions |> diffuseWith [ AbsorbingBoundary ] 0.004

                let solved = spectrum diffusion
                let dense = Oracle.eigenvalues (diffusion.ToMatrix()) |> Array.take 12
                expectAllNear 1e-8 (dense |> Array.map _.Real) solved.Eigenvalues
                Expect.equal solved.Core.UnitEigenvalues 0 "no eigenvalue is 1"
                Expect.sequenceEqual ((embed 2 diffusion).Column 0) (solved.Xi 1) "the first coordinate"
                let sets = cluster 2 diffusion
                Expect.sequenceEqual sets.Labels (Array.map (fun group -> 1 - group) groups) "the groups"

                let centre set =
                    [|
                        for n in 1..2 ->
                            Seq.zip (solved.Xi n) sets.Labels
                            |> Seq.filter (snd >> (=) set)
                            |> Seq.averageBy fst
                    |]

                let distanceTo set =
                    sqrt (Oracle.euclidean [| (solved.Xi 1)[0]; (solved.Xi 2)[0] |] (centre set))

                expectNear 1e-9 (1.0 - distanceTo 1 / distanceTo 0) sets.Firmness[0]
            }

            test "keeps an eigenvalue 1 for a component that loses nothing, and says no more" {
                let ring height =
                    [ for i in 0..199 -> [| float i / 200.0; height |] ]

                let segment = List.take 30 (ring 5.0)

                let data =
                    Trajectories.ofArray (cloud (ring 0.0 @ segment))
                    |> withGeometry (Geometry.Periodic [| 1.0; 0.0 |])

                let diffusion = diffuseWith [ AbsorbingBoundary ] 1e-4 data
                Expect.equal (spectrum diffusion).Core.ClosedSizes [| 200 |] "the ring is closed"
                let dense = Oracle.eigenvalues (diffusion.ToMatrix()) |> Array.take 12
                expectAllNear 1e-8 (dense |> Array.map _.Real) (spectrum diffusion).Eigenvalues
                expectMentions [ "2 components" ] diffusion.Warnings.Head
                Expect.isFalse (diffusion.Warnings.Head.Contains "eigenvalue 1") diffusion.Warnings.Head
            }

            test "shows no clear gap in noise, and its first eigenvalue in a sweep" {
                let noise = Trajectories.ofArray (uniform 4 3000 6 2)
                let solved = noise |> diffuseWith [ AbsorbingBoundary ] 3e-4 |> spectrum
                Expect.isFalse solved.Gap.IsClear $"{solved.Gap}"
                let swept = sweepWith [ AbsorbingBoundary ] [ 3e-4 ] noise

                expectMentions
                    [ "from the first"; Prose.invariant $"{solved.GeneratorEigenvalues[0]:g4}" ]
                    swept.Description
            }

            test "refuses data that is all edge, and a distance of one's own" {
                let triangle = pointCloud [ [ 0.0; 0.0 ]; [ 1.0; 0.0 ]; [ 0.1; 0.7 ] ]

                expectRefusal [ "absorbed"; "reflecting" ] (fun () ->
                    triangle |> diffuseWith [ AbsorbingBoundary ] 1.0 |> spectrum)

                let own = [ AbsorbingBoundary; Distance(fun a b -> abs (a[0] - b[0])) ]
                expectRefusal [ "absorbing boundary"; "distance of your own" ] (fun () -> diffuseWith own 1.0 triangle)
            }
        ]
