/// Outlines of sets whose shapes are known.
module SpaceTimeDsl.Tests.OutlineTests

open System
open Expecto
open SpaceTimeDsl.Numerics
open SpaceTimeDsl.Tests.Shapes

let private outlinesOf geometry west sets labelOf points =
    let source = standing (TrajectoryDescription(Geometry = geometry)) points
    let found = asFound sets (Array.map labelOf points) source
    use slice = source.Read 0
    Outliner(found, Sheet.Of(source, west)).At(0, slice.Memory, Workers Execution.Default)

let private outlineFrom west geometry kind isMember points =
    points
    |> outlinesOf geometry west [ kind, None ] (fun point -> if isMember point then 0 else -1)
    |> Array.exactlyOne

let private outlineOf geometry kind isMember points =
    outlineFrom -180.0 geometry kind isMember points

let private corners (ring: OutlineRing) =
    ring.Points |> Array.map (fun point -> point.X, point.Y)

let private area (outline: SetOutline) =
    outline.Rings |> Seq.sumBy (corners >> signedArea)

/// The winding number, from the angles that the edges subtend. It is 1 inside a valid outline and 0 outside.
let private winding (outline: SetOutline) (point: float array) =
    let turn (ring: OutlineRing) =
        Array.append ring.Points [| ring.Points[0] |]
        |> Array.map (fun corner -> atan2 (corner.Y - point[1]) (corner.X - point[0]))
        |> Array.pairwise
        |> Array.sumBy (fun (from, towards) -> Math.IEEERemainder(towards - from, Math.Tau))

    int (round (Seq.sumBy turn outline.Rings / Math.Tau))

/// `depth` is how far a point lies inside the true shape. Only those within the slack of its edge may be wrong.
let private expectCovers slack (depth: float array -> float) points (outline: SetOutline) =
    for point in points do
        if abs (depth point) > slack then
            Expect.equal (winding outline point) (if depth point > 0.0 then 1 else 0) $"at %A{point}"

    for polygon in outline.Polygons do
        Expect.isGreaterThan (signedArea (corners polygon.Exterior)) 0.0 "a piece is anticlockwise"
        Expect.all polygon.Holes (fun hole -> signedArea (corners hole) < 0.0) "a hole is clockwise"

let private expectSpan (least, greatest) axis (outline: SetOutline) =
    let values =
        [
            for ring in outline.Rings do
                for point in ring.Points -> point[axis]
        ]

    Expect.equal (List.min values, List.max values) (least, greatest) "the span"

let private strokeLength (outline: SetOutline) =
    outline.Strokes
    |> Seq.collect Array.pairwise
    |> Seq.sumBy (fun (from, towards) -> Double.Hypot(towards.X - from.X, towards.Y - from.Y))

let private holes (outline: SetOutline) =
    [ for polygon in outline.Polygons -> polygon.Holes.Length ]

let private step = 0.04
let private square = lattice (-1.0, 1.0) (-1.0, 1.0) step
let private plane = Geometry.Euclidean
let private inside depth point = depth point > 0.0

let private disc (x, y) radius (point: float array) =
    radius - Double.Hypot(point[0] - x, point[1] - y)

let private eddies =
    [
        test "an eddy's runs about half a spacing outside its members, in few points" {
            let depth (point: float array) =
                0.3 - Double.Hypot(0.3 * point[0] + 0.2 * point[1], point[1] - 0.6 * point[0])

            let outline = outlineOf plane SetKind.Eddy (inside depth) square
            let exact = Math.PI * 0.09 / 0.42
            expectNear (0.12 * exact) exact (area outline)
            expectCovers step depth square outline
            Expect.all (Array.filter (inside depth) square) (fun point -> winding outline point = 1) "all members"
            let stroke = Seq.exactlyOne outline.Strokes
            Expect.equal stroke[0] (Array.last stroke) "a closed stroke"
            Expect.isLessThan stroke.Length 50 "the points"
        }

        test "an eddy's follows a bean and a crescent, and leaves out a stray" {
            for bite in [ disc (0.9, 0.0) 0.6; disc (0.25, 0.0) 0.45 ] do
                let depth point =
                    min (disc (0.0, 0.0) 0.6 point) -(bite point)

                let isMember point = depth point > 0.0 || point = square[0]

                outlineOf plane SetKind.Eddy isMember square
                |> expectCovers (1.5 * step) depth square
        }

        test "an eddy at the corner of a periodic box has four pieces, whose cuts are not stroked" {
            for start in [ 0.0; -1.0; 5.5 ] do
                let points = lattice (start, start + 2.0) (start, start + 2.0) step
                let seam = if start = 5.5 then points[0][0] else start
                let wrapped = Array.map (fun value -> Math.IEEERemainder(value - seam, 2.0))
                let depth = wrapped >> disc (0.0, 0.0) 0.5

                let outline =
                    outlineOf (Geometry.Periodic [ 2.0; 2.0 ]) SetKind.Eddy (inside depth) points

                Expect.equal (holes outline) [ 0; 0; 0; 0 ] "the pieces"
                expectSpan (seam, seam + 2.0) 0 outline
                expectSpan (seam, seam + 2.0) 1 outline
                expectCovers step depth (points |> Array.map (Array.map ((+) 0.01))) outline
                expectNear 0.15 Math.PI (strokeLength outline)
        }

        test "an eddy of 0…360° data is cut at the seam that was asked for, and only there" {
            let points = lattice (170.0, 190.0) (50.0, 70.0) 0.4
            let depth point = 3.0 - arc (181.0, 60.0) point
            let cut = outlineOf Geometry.Sphere SetKind.Eddy (inside depth) points
            let whole = outlineFrom 0.0 Geometry.Sphere SetKind.Eddy (inside depth) points
            Expect.equal (holes cut, holes whole) ([ 0; 0 ], [ 0 ]) "the pieces"
            expectSpan (-180.0, 180.0) 0 cut
            expectCovers 0.3 depth points whole
            expectNear 0.01 (area whole) (area cut)
            expectNear 0.01 (strokeLength whole) (strokeLength cut)
        }
    ]

let private regions =
    [
        test "a region's keeps a hole of others, and fills that of a set inside it" {
            let ring point =
                min (disc (0.0, 0.0) 0.9 point) -(disc (0.4, 0.0) 0.25 point)

            let eddy = disc (-0.4, 0.0) 0.25

            let labelOf point =
                if eddy point > 0.0 then 1
                elif ring point > 0.0 then 0
                else -1

            let outlines =
                outlinesOf plane 0.0 [ SetKind.Region, None; SetKind.Eddy, Some 0 ] labelOf square

            Expect.equal (holes outlines[0]) [ 1 ] "one hole"
            expectNear 0.04 (Math.PI * (0.81 - 0.0625)) (area outlines[0])
            expectCovers (step / 2.0) ring square outlines[0]
            expectCovers step eddy square outlines[1]
        }

        test "a wavy band round either periodic axis is one piece with two strokes" {
            for along, periods in [ 0, [ 2.0; 0.0 ]; 1, [ 0.0; 2.0 ]; 0, [ 2.0; 2.0 ] ] do
                let depth (point: float array) =
                    0.3 - abs (point[1 - along] - 0.2 * sin (Math.Tau * point[along]))

                for kind in [ SetKind.Region; SetKind.Eddy ] do
                    let outline = outlineOf (Geometry.Periodic periods) kind (inside depth) square
                    Expect.equal (holes outline, Seq.length outline.Strokes) ([ 0 ], 2) "pieces and strokes"
                    expectSpan (-1.0, 1.0) along outline
                    expectCovers (1.5 * step) depth square outline
        }

        test "a region that fills a torus is the whole box, less its holes" {
            let torus = Geometry.Periodic [ 2.0; 2.0 ]
            let whole = outlineOf torus SetKind.Region (fun _ -> true) square
            Expect.equal (area whole, strokeLength whole) (4.0, 0.0) "the area, and no stroke"

            for centre, expected in [ (0.0, 0.0), [ 1 ]; (1.0, 0.0), [ 0 ] ] do
                let depth point =
                    -(disc centre 0.5 (Array.map abs point))

                let outline = outlineOf torus SetKind.Region (inside depth) square
                Expect.equal (holes outline) expected "the holes"
                expectNear 0.03 (4.0 - Math.PI / 4.0) (area outline)
        }

        test "caps on the sphere are covered, across the date line and over either pole" {
            let points = globe 3000
            let probes = lattice (-180.0, 180.0) (-90.0, 90.0) 7.5

            for centre in [ 0.0, 90.0; 100.0, -75.0; 185.0, 10.0; 30.0, 58.0 ] do
                for kind, radius in [ SetKind.Eddy, 30.0; SetKind.Region, 30.0; SetKind.Region, 150.0 ] do
                    let depth point = radius - arc centre point

                    outlineOf Geometry.Sphere kind (inside depth) points
                    |> expectCovers 3.5 depth probes
        }

        test "a polar cap is closed along the date line and the pole, neither of which is stroked" {
            for kind in [ SetKind.Eddy; SetKind.Region ] do
                let outline =
                    outlineOf Geometry.Sphere kind (fun point -> point[1] < -60.0) (globe 3000)

                expectSpan (-180.0, 180.0) 0 outline
                expectNear (2.0 * 360.0) (30.0 * 360.0) (area outline)
                Expect.all (Seq.exactlyOne outline.Strokes) (fun point -> abs (point.Y + 60.0) < 3.0) "the stroke"
        }
    ]

let private limits =
    [
        test "in three dimensions it is that of the projection, whatever lies before and behind" {
            let flat = lattice (-1.0, 1.0) (-1.0, 1.0) 0.1

            let cube =
                [|
                    for point in flat do
                        for z in -0.95 .. 0.1..1.0 -> [| point[0]; point[1]; z |]
                |]

            let isMember point =
                disc (0.1, 0.0) 0.6 point > 0.0 && abs point[2] < 0.5

            for kind in [ SetKind.Eddy; SetKind.Region ] do
                outlineOf plane kind isMember cube
                |> expectCovers 0.1 (disc (0.1, 0.0) 0.6) flat
        }

        test "there is none on a line, of too few members, or of members in one place" {
            let line = Array.init 100 (fun i -> [| float i |])
            let few = Array.init 100 (fun i -> if i < 4 then square[i] else [| nan; nan |])

            for points in [ line; few; Array.create 100 [| 1.0; 2.0 |] ] do
                for kind in [ SetKind.Eddy; SetKind.Region ] do
                    Expect.isTrue (outlineOf plane kind (fun _ -> true) points).IsEmpty "no outline"
        }

        test "the units do not matter" {
            for kind in [ SetKind.Eddy; SetKind.Region ] do
                let areaIn scale =
                    let isMember point =
                        disc (0.0, 0.0) (0.5 * scale) point > 0.0

                    area (outlineOf plane kind isMember (Array.map (Array.map ((*) scale)) square))
                    / scale
                    / scale

                for scale in [ 1e-9; 1e9 ] do
                    expectNear 0.005 (areaIn 1.0) (areaIn scale)
        }
    ]

[<Tests>]
let tests = testList "Outlines" (eddies @ regions @ limits)
