/// What is said of each found set, against how the scene was made.
module SpaceTimeDsl.Tests.MeasureTests

open System
open Expecto
open SpaceTimeDsl.Numerics
open SpaceTimeDsl.Tests.Scenes

let private scene = lazy (stirred 2500 24 three)

let private findWith (description: TrajectoryDescription) (positions: float[,,]) =
    FoundSets.Find(Trajectories.FromArray(positions, description))

let private find positions =
    findWith (TrajectoryDescription()) positions

/// The unit square as 4° × 4°, with its first vortex across the date line.
let private findAtLatitude south =
    let days = [| for day in 0..23 -> 86400.0 * float day |]

    scene.Value.Positions
    |> mapped (fun _ point -> [| Math.IEEERemainder(179.0 + 4.0 * point[0], 360.0); south + 4.0 * point[1] |])
    |> findWith (
        TrajectoryDescription(Geometry = Geometry.Sphere, Times = days, Epoch = Nullable DateTimeOffset.UnixEpoch)
    )

[<Tests>]
let tests =
    testList
        "The measures of found sets"
        [
            test "are the vortices' own place, size, drift and rotation" {
                let found = find scene.Value.Positions
                Expect.equal (found.LengthUnit, found.TimeUnit) (null, null) "the data's own units"

                for expected, set in Seq.zip three found.Sets do
                    let last =
                        List.map2 (fun start drift -> start + 23.0 * drift) expected.Centre expected.Drift

                    let sense =
                        if expected.Turn > 0.0 then
                            RotationSense.Anticlockwise
                        else
                            RotationSense.Clockwise

                    expectAllNear 0.02 expected.Centre set.Track[0].Centre
                    expectAllNear 0.02 last set.Track[23].Centre
                    expectNear (0.12 * expected.Radius) expected.Radius set.Radius
                    expectNear 0.001 (Double.Hypot(expected.Drift[0], expected.Drift[1])) set.DriftSpeed.Value
                    expectNear 1e-4 (Math.Tau / abs expected.Turn) set.RotationPeriod.Value
                    Expect.equal set.Sense (Nullable sense) "the sense"
                    Expect.isFalse set.IsCyclonic.HasValue "cyclonic, off the sphere"
                    expectAllNear 1e-9 [ 1.0; 1.0 ] [ set.Growth; set.Survival ]
            }

            test "are in kilometres and days on the sphere, across the date line too" {
                let found = findAtLatitude 1.0
                let kilometres = 4.0 * Math.PI / 180.0 * 6371.0
                let set = found.Sets[0]
                Expect.equal (found.LengthUnit, found.TimeUnit) ("km", "day") "the units"
                expectAllNear 0.08 [ 179.88; 2.0 ] set.Track[0].Centre
                expectAllNear 0.08 [ -179.752; 2.276 ] set.Track[23].Centre
                expectNear (0.02 * kilometres) (0.16 * kilometres) set.Radius
                expectNear (0.001 * kilometres) (0.005 * kilometres) set.DriftSpeed.Value
                expectNear 0.05 (Math.Tau / 0.6) set.RotationPeriod.Value
            }

            test "call anticlockwise cyclonic in the north, and anticyclonic in the south" {
                let cyclonic south =
                    [ for set in (findAtLatitude south).Sets -> set.IsCyclonic.Value ]

                Expect.equal (cyclonic 10.0) [ true; false; true ] "in the north"
                Expect.equal (cyclonic -14.0) [ false; true; false ] "in the south"
            }

            test "give the sense in forward time, where times run backward" {
                let found =
                    findWith (TrajectoryDescription(Times = [| 0.0 .. -2.0 .. -46.0 |])) scene.Value.Positions

                Expect.equal found.Sets[0].Sense (Nullable RotationSense.Clockwise) "the sense"
                expectNear 1e-4 (2.0 * Math.Tau / 0.6) found.Sets[0].RotationPeriod.Value
            }

            test "give no rotation where the steps alias it" {
                // The rim turns by three quarters in a step, which looks like a quarter back; the core is faster.
                let resting = stirred 2500 24 [ vortex [ 0.5; 0.5 ] 0.2 0.0 ]

                let swirled time (point: float array) =
                    let offset = System.Numerics.Complex(point[0] - 0.5, point[1] - 0.5)
                    let turn = Math.Tau * (0.9 - 0.18 * pown (min 1.0 (offset.Magnitude / 0.2)) 2)

                    let turned =
                        offset * System.Numerics.Complex.FromPolarCoordinates(1.0, turn * float time)

                    if offset.Magnitude < 0.2 then
                        [| 0.5 + turned.Real; 0.5 + turned.Imaginary |]
                    else
                        point

                let set = Seq.exactlyOne (find (mapped swirled resting.Positions)).Sets
                Expect.isFalse (set.Sense.HasValue || set.RotationPeriod.HasValue) "a rotation"
            }

            test "give the rotation of a vortex whose core lags, where the steps are fine" {
                let resting = stirred 2500 40 [ vortex [ 0.5; 0.5 ] 0.2 0.0 ]

                let swirled time (point: float array) =
                    let offset = System.Numerics.Complex(point[0] - 0.5, point[1] - 0.5)
                    let turn = if offset.Magnitude < 0.13 then 0.15 else 0.3

                    let turned =
                        offset * System.Numerics.Complex.FromPolarCoordinates(1.0, turn * float time)

                    if offset.Magnitude < 0.2 then
                        [| 0.5 + turned.Real; 0.5 + turned.Imaginary |]
                    else
                        point

                let set = Seq.exactlyOne (find (mapped swirled resting.Positions)).Sets
                expectNear 0.5 (Math.Tau / 0.3) set.RotationPeriod.Value
            }

            test "follow a spread that grows, and members that are lost" {
                let found =
                    scene.Value.Positions
                    |> mapped (fun time -> Array.map ((*) (1.0 + 0.3 * float time / 23.0)))
                    |> Array3D.mapi (fun row time _ x -> if row % 4 = 0 && time > 15 then nan else x)
                    |> find

                let members = found.MembersOf 0
                let kept = members |> Seq.filter (fun row -> row % 4 > 0) |> Seq.length
                expectNear 1e-12 (float kept / float members.Count) found.Sets[0].Survival
                expectNear 0.06 1.3 found.Sets[0].Growth
            }

            test "give a band round a periodic axis no centre along it, and no drift" {
                let vortices = [ vortex [ 0.3; 0.25 ] 0.01 0.0 ]

                let bands =
                    stirredWithin (fun start point -> (start[1] > 0.5) = (point[1] > 0.5)) 2000 12 vortices

                let found =
                    findWith (TrajectoryDescription(Geometry = Geometry.Periodic [ 1.0; 0.0 ])) bands.Positions

                let band = found.Sets |> Seq.minBy (fun set -> set.Track[0].Centre[1])
                expectAllNear 0.03 [ nan; 0.25 ] band.Track[5].Centre
                expectNear 0.03 0.25 band.Radius
                Expect.isFalse band.DriftSpeed.HasValue "a drift"
            }
        ]
