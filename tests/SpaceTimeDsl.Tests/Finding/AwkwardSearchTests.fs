/// The search on data with the flaws that real records have.
module SpaceTimeDsl.Tests.AwkwardSearchTests

open System
open Expecto
open SpaceTimeDsl.Numerics
open SpaceTimeDsl.Tests.Scenes
open SpaceTimeDsl.Tests.Searching

let private scene = lazy (stirred 2500 24 three)

let private findAt (times: float array) positions =
    FoundSets.Find(Trajectories.FromArray(positions, TrajectoryDescription(Times = times)))

/// The vortex of `Scenes.stirred` that turns by 0.6 in a unit of time, seen at other times.
let private turningAt (times: float array) =
    let resting = stirred 1500 times.Length [ vortex [ 0.5; 0.5 ] 0.2 0.0 ]

    let turned time (point: float array) =
        let offset = System.Numerics.Complex(point[0] - 0.5, point[1] - 0.5)

        let moved =
            offset * System.Numerics.Complex.FromPolarCoordinates(1.0, 0.6 * times[time])

        if offset.Magnitude < 0.2 then
            [| 0.5 + moved.Real; 0.5 + moved.Imaginary |]
        else
            point

    { resting with
        Positions = mapped turned resting.Positions
    }

[<Tests>]
let tests =
    testList
        "The search in flawed data"
        [
            test "bears one bad fix in a hundred, and leaves them out of the radius" {
                let random = Random 6

                let spoil _ (point: float array) =
                    if random.NextDouble() < 0.01 then
                        Array.map (fun _ -> 3.0 * random.NextDouble()) point
                    else
                        point

                let found = find (mapped spoil scene.Value.Positions)
                expectVortices scene.Value.Truth found
                expectNear 0.015 0.16 found.Sets[0].Radius
            }

            test "takes floats that were launched together as one, exactly equal or nearly" {
                let single =
                    stirred 1200 20 [ vortex [ 0.3; 0.3 ] 0.2 0.6; vortex [ 0.72; 0.7 ] 0.17 -0.7 ]

                for copies, apart in [ 13, 0.0; 3, 1e-3 ] do
                    let at row time axis =
                        single.Positions[row / copies, time, axis] + apart * float (row % copies)

                    let truth = Array.init (1200 * copies) (fun row -> single.Truth[row / copies])
                    expectVortices truth (find (Array3D.init truth.Length 20 2 at))
            }

            test "keeps a large rigid vortex in one piece" {
                let large = stirred 9000 16 [ vortex [ 0.5; 0.5 ] 0.25 0.6 ]
                expectVortices large.Truth (find large.Positions)
            }

            test "bears a release from one point" {
                let released =
                    mapped (fun time point -> if time = 0 then [| 0.5; 0.5 |] else point) scene.Value.Positions

                let found = find released
                expectVortices scene.Value.Truth found
                expectNear 1e-9 1.0 found.Sets[0].Growth
            }

            test "bears stragglers that outlive the rest" {
                let lingering =
                    (stirred 2500 60 three.Tail).Positions
                    |> Array3D.mapi (fun row time _ x -> if time < 24 || row < 40 then x else nan)

                expectVortices (stirred 2500 1 three.Tail).Truth (find lingering)
            }

            test "gives a burst of close times no more weight than its length" {
                let times = Array.append [| 0.0..0.001..0.1 |] [| 1.0 .. 20.0 |]

                let source =
                    Trajectories.FromArray(Samples.uniform 1 30 times.Length 2, TrajectoryDescription(Times = times))

                let chosen =
                    SurveyTimes.Of(source, 25, Workers Execution.Default)
                    |> Array.map (Array.get times)

                Expect.equal (Array.filter (fun time -> time >= 1.0) chosen) [| 1.0 .. 20.0 |] "the later times"
                Expect.equal chosen.Length 22 "with the first time, and one of the burst"
            }

            test "is not misled about the period by a long step" {
                let times = Array.append [| 0.0 .. 11.0 |] [| 22.0 .. 33.0 |]
                let set = Seq.exactlyOne (findAt times (turningAt times).Positions).Sets
                expectNear 1e-4 (Math.Tau / 0.6) set.RotationPeriod.Value
            }

            test "follows a vortex that stands on a pole" {
                let onPole _ (point: float array) =
                    let x, y = point[0] - 0.5, point[1] - 0.5
                    [| Double.RadiansToDegrees(atan2 y x); 90.0 - 10.0 * Double.Hypot(x, y) |]

                let random = Random 7

                let gappy =
                    mapped (fun _ point -> if random.NextDouble() < 0.2 then [| nan; nan |] else point)

                let positions = (turningAt [| 0.0 .. 23.0 |]).Positions |> mapped onPole |> gappy
                let set = Seq.exactlyOne (findOn Geometry.Sphere positions).Sets
                expectNear 0.1 (Math.Tau / 0.6) set.RotationPeriod.Value
                Expect.isTrue set.IsCyclonic.Value "cyclonic"
            }

            test "measures a set with a member on its centre, in as many dimensions as it fills" {
                let at row _ axis =
                    [| float (row % 7 + 100 * (row / 49)); float (row / 7 % 7); 0.0 |].[axis]

                let found = find (Array3D.init 98 5 3 at)

                // A 7 × 7 grid has ⟨r²⟩ = 8, and a disc ⟨r²⟩ = R²/2.
                expectAllNear 1e-12 [ 4.0; 4.0 ] [ for set in found.Sets -> set.Radius ]
            }

            test "takes neither wild positions nor a shifted frame for a period" {
                let wild =
                    walks 0.02 1000 20
                    |> Array3D.mapi (fun row time _ x -> if row < 30 && time = 5 then -999.0 else x)

                let shifted =
                    walks 0.02 1000 20
                    |> mapped (fun time -> Array.map ((+) (if time < 10 then 0.0 else 5.0)))

                for positions in [ wild; shifted ] do
                    Expect.isEmpty (find positions).Geometry.Periods "the periods"
            }
        ]
