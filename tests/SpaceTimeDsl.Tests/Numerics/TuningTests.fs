module SpaceTimeDsl.Tests.TuningTests

open System
open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Samples

let private scaled factor positions =
    Trajectories.ofArray (Array3D.map ((*) factor) positions)

let private three = snd (planted [ 250; 200; 150 ])

let private gapOf (rates: float list) =
    SpectralGap([| for rate in 0.0 :: rates -> 1.0 - 1e-3 * rate |], [| 1000 |], 1e-8)

[<Tests>]
let tests =
    testList
        "Automatic choices"
        [
            for sizes, unit, missing in
                [
                    [ 300; 200 ], 1.0, 0.0
                    [ 400; 200; 100 ], 1e-6, 0.0
                    [ 150; 150; 150; 150; 150 ], 1e5, 0.3
                    [ 300; 250; 200; 300 ], 1.0, 0.6
                    List.replicate 8 120, 40.0, 0.1
                    List.replicate 14 100, 1.0, 0.0
                ] do
                test $"find %d{sizes.Length} planted sets, %.0f{100.0 * missing}%% missing" {
                    let groups, positions = planted sizes

                    let sets = scaled unit positions |> destroy missing |> diffuseAuto |> clusterAuto

                    Expect.equal sets.Sizes.Count sizes.Length $"{sets}"
                    Expect.isTrue (sets.Spectrum.Gap.IsClear || missing > 0.0) "in complete data the gap is clear"
                    Expect.isGreaterThan (Numerics.Agreement.Between(groups, sets.Labels)) 0.98 "agreement"
                }

            let still dimensions =
                let start = uniform 5 900 1 dimensions
                Array3D.init 900 4 dimensions (fun row _ axis -> start[row, 0, axis])

            for name, positions in
                [
                    "complete mixing", uniform 2 800 12 2
                    "complete mixing in space", uniform 3 800 12 3
                    "a square at rest", still 2
                    "a cube at rest", still 3
                    "an interval at rest", still 1
                ] do
                test $"see no clear gap in %s{name}" {
                    let sets = Trajectories.ofArray positions |> diffuseAuto |> clusterAuto
                    expectMentions [ "no clear gap" ] (String.concat " " sets.Warnings)
                }

            test "scale ε with the square of the unit" {
                let eps factor = (diffuseAuto (scaled factor three)).Eps
                expectNear 1e-6 1e6 (eps 1e3 / eps 1.0)
                // ε is rounded to two digits.
                expectNear 0.1 1.0 (eps 0.037 / eps 1.0 / 0.037 ** 2.0)
            }

            test "are not moved by a few outliers" {
                let withOutliers =
                    three
                    |> Array3D.mapi (fun row _ _ x -> if row % 150 = 7 then 1e4 * (x + float row) else x)

                let sets = Trajectories.ofArray withOutliers |> diffuseAuto |> clusterAuto
                expectNear 0.1 1.0 (sets.Spectrum.Core.Eps / (diffuseAuto (scaled 1.0 three)).Eps)
                Expect.sequenceEqual sets.Sizes [ 248; 199; 149 ] "sizes"
            }

            test "take a smaller ε where memory is short, and say so" {
                let many = Trajectories.ofArray (uniform 4 4000 80 2)
                let free = diffuseAuto many

                let planner =
                    Numerics.AssemblyPlanner(many.Core, free.Core.Options, Numerics.Execution.Default)

                let limit = planner.Smallest(free.Eps).PeakBytes - 1L
                let tight = many |> runWith [ MemoryLimit limit ] |> diffuseAuto
                Expect.isLessThan tight.Eps free.Eps "ε"
                Expect.isLessThanOrEqual tight.Core.EstimatedPeakBytes limit "bytes"
                expectMentions [ "fit in memory" ] tight.EpsReason.Value
                expectMentions [ "Memory limited the choice of ε"; "--eps" ] (String.concat " " tight.Warnings)
                Expect.isEmpty free.Warnings "with room"
            }

            test "say why no ε can be chosen" {
                expectRefusal [ "No ε can be chosen"; "give ε" ] (fun () -> diffuseAuto (scaled 0.0 three))
            }

            test "rank gaps by ratio, not by difference" {
                let gap = gapOf [ 1.0; 1.5; 9.0; 10.0; 20.0; 21.0 ]
                Expect.equal (gap.Count, gap.IsClear) (3, true) "the first"
                Expect.sequenceEqual [ for each in gap.Candidates -> each.Count ] [ 3; 5; 2 ] "candidates"
                expectNear 1e-9 6.0 gap.Candidates[0].Ratio
                Expect.isFalse (gapOf [ 1.0; 4.0; 9.0; 16.0; 25.0 ]).IsClear "the spectrum of an interval"
                Expect.isFalse (gapOf [ 1.0; 3.0; 7.0; 21.0; 25.0 ]).IsClear "a ratio that does not stand out"
            }

            test "name a trajectory that captures an eigenvector, and the remedy works" {
                let groups, positions = planted [ 200; 200 ]

                let gappy =
                    Trajectories.ofArray (
                        Array3D.init 400 120 2 (fun row time axis ->
                            if row = 33 && time > 0 then
                                nan
                            else
                                positions[row, time % 12, axis])
                    )

                let warnings options =
                    (gappy |> diffuseWith options 0.01 |> cluster 2).Warnings |> String.concat " "

                expectMentions [ "'33'"; "seen at 1 of 120"; "--missing skip" ] (warnings [])
                Expect.equal (warnings [ SkipMissing ]) "" "no warning"
                let sets = gappy |> diffuseWith [ SkipMissing ] 0.01 |> cluster 2
                Expect.equal (Numerics.Agreement.Between(groups, sets.Labels)) 1.0 "agreement"
            }

            test "a sweep reports each ε as the dense formulas do" {
                let positions = uniform 6 120 3 2
                let swept = Trajectories.ofArray positions |> sweep [ 0.02; 0.001; 0.01 ]

                let dense eps =
                    Oracle.operator (Oracle.defaults eps) positions

                let rates eps =
                    Oracle.eigenvalues (dense eps)
                    |> Array.take 12
                    |> Array.map (fun value -> (value.Real - 1.0) / eps)

                Expect.sequenceEqual [ for point in swept.Points -> point.Eps ] [ 0.001; 0.01; 0.02 ] "rising"

                for point in swept.Points do
                    expectAllNear 1e-5 (rates point.Eps) point.GeneratorEigenvalues

                    expectNear
                        1e-15
                        ((dense point.Eps).ToRowMajorArray() |> Array.averageBy (sign >> float))
                        point.Density

                Expect.equal swept.EpsInDensityRange [ 0.001 ] "a density of 1–5%"

                let slopes =
                    Array.map2 (fun low high -> abs (Math.Log2(high / low))) (rates 0.01) (rates 0.02)

                expectNear 1e-6 (Array.average slopes[1..]) swept.Points[2].Sensitivity.Value
            }
        ]
