/// A clear gap, and the sets that an automatic count gives, must be true of the data.
module SpaceTimeDsl.Tests.GapTests

open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Samples
open SpaceTimeDsl.Tests.Misleading

let private said (sets: CoherentSets) = String.concat " " sets.Warnings

let private automatic positions =
    Trajectories.ofArray positions |> diffuseAuto |> clusterAuto

let private fromCentre (point: float array) =
    sqrt (pown (point[0] - 1.0) 2 + pown (point[1] - 1.0) 2)

let private anywhere (_: float array) = true

let private shapes =
    [
        "a sphere", fun () -> diffuse 0.02 (sphereWalks 600)
        "a periodic channel", fun () -> diffuse 0.02 (channelWalks ())
        "a thin torus", fun () -> diffuse 0.01 (walksWithin anywhere [ 3.0; 1.0 ] [ 3.0; 1.0 ] 900)
        "a tube in space", fun () -> diffuse 0.05 (walksWithin anywhere [ 8.0; 1.0; 1.0 ] [ 8.0; 0.0; 0.0 ] 900)
        "an annulus",
        fun () ->
            diffuse 0.006 (walksWithin (fun at -> abs (fromCentre at - 0.85) < 0.15) [ 2.0; 2.0 ] [ 0.0; 0.0 ] 900)
        "a disc",
        fun () ->
            let grid =
                [
                    for i in 0..40 do
                        for j in 0..40 -> [| float i / 20.0; float j / 20.0 |]
                ]

            diffuse 0.002 (pointCloud (List.filter (fun at -> fromCentre at < 1.0) grid))
    ]

let private shapeTests =
    [
        for name, diffused in shapes do
            test $"is not clear in %s{name}, though the eigenvalues alone suggest it" {
                let diffusion = diffused ()
                let alone = Numerics.Spectrum.Solve(diffusion.Core).Gap
                Expect.isTrue alone.IsClear $"the data must be misleading: {alone}"

                let sets = clusterAuto diffusion
                Expect.isFalse sets.Spectrum.Gap.IsClear "with an automatic count"
                expectMentions [ "no clear gap"; "shape of the data"; "spacetime find"; "findSets" ] (said sets)
                Expect.isFalse (spectralGap diffusion).IsClear "without sets"
                Expect.isFalse (cluster 2 diffusion).Spectrum.Gap.IsClear "with a given count"
            }

        test "is not clear in a box" {
            let sets =
                walksWithin anywhere [ 1.0; 1.0 ] [ 0.0; 0.0 ] 600
                |> diffuse 0.005
                |> clusterAuto

            expectMentions [ "no clear gap" ] (said sets)
        }

        test "stays clear for stirred sets that fill a box, at a ratio that a ring would explain" {
            // Three strips of a square, whose members are drawn afresh at each time.
            let positions =
                uniform 6 600 12 2
                |> Array3D.mapi (fun row _ axis x -> if axis = 0 then (x + float (row % 3)) / 3.0 else x)

            let sets = Trajectories.ofArray positions |> diffuse 0.006 |> clusterAuto
            let gap = sets.Spectrum.Gap
            Expect.isLessThan gap.Candidates[0].Ratio 4.8 "the shape must decide"
            Expect.equal (gap.Count, gap.IsClear, sets.Warnings) (3, true, []) $"{gap}"
        }
    ]

let private releaseTests =
    [
        for name, firstOfLate in [ "meet once", 5; "never meet", 6 ] do
            test $"is not clear between early and late releases that %s{name}" {
                let sets = automatic (inTwoBatches 5 firstOfLate (uniform 7 500 12 2))
                Expect.isFalse sets.Spectrum.Gap.IsClear "clear"
                expectMentions [ "no clear gap"; "Sets 0 and 1 may only divide early releases" ] (said sets)
            }

        test "stays clear between places that are seeded at different times" {
            let groups, positions = planted [ 200; 150 ]

            let sets =
                positions
                |> Array3D.mapi (fun row time _ x -> if groups[row] = 1 && time < 4 then nan else x)
                |> automatic

            Expect.sequenceEqual sets.Labels groups "labels"
            Expect.equal (sets.Spectrum.Gap.IsClear, sets.Warnings) (true, []) "the verdict"
        }

        test "is doubted with a given count too, where tracks pass through a view one after another" {
            let noise = uniform 8 120 1 2

            let passing row time axis =
                match time - row, axis with
                | age, _ when age < 0 || age > 11 -> nan
                | age, 0 -> (float age + noise[row, 0, 0]) / 12.0
                | _ -> noise[row, 0, 1]

            let sets =
                Trajectories.ofArray (Array3D.init 120 131 2 passing)
                |> diffuseAuto
                |> cluster 2

            expectMentions [ "only divide early releases from late ones"; "--window" ] (said sets)
        }
    ]

let private strayTests =
    let groups, three = planted [ 150; 120; 90 ]
    let noise = uniform 9 6 12 2

    let huddled stray time axis = 10.0 + 0.02 * noise[stray, time, axis]

    let leaving (far: int -> int -> int -> float) stray time axis =
        if time = 0 then
            three[stray, 0, axis] + 0.01
        else
            far stray time axis

    [
        for name, positions in
            [
                "keep together far away", withStrays 6 huddled three
                "are pairs far away",
                withStrays 6 (fun stray time axis -> huddled stray time axis + float (stray / 2)) three
                "leave together", withStrays 6 (leaving huddled) three
                "leave one by one", withStrays 6 (leaving (fun stray _ _ -> 10.0 + float stray)) three
                "are seldom seen", snd (threeAndSixShortLives ())
            ] do
            test $"shows three planted sets despite six strays that %s{name}" {
                let sets = automatic positions
                Expect.sequenceEqual sets.Labels (Array.append groups (Array.create 6 -1)) "labels"
                Expect.isTrue sets.Spectrum.Gap.IsClear "clear"
                expectMentions [ "6 trajectories ('360', "; "labelled -1" ] (said sets)
            }

        test "does not make a set of one trajectory that is seen once, unless the count is given" {
            let diffusion =
                uniform 3 500 12 2
                |> withStrays 1 (fun _ time _ -> if time = 0 then 0.5 else nan)
                |> Trajectories.ofArray
                |> diffuse 0.005

            let chosen, given = clusterAuto diffusion, cluster 2 diffusion
            Expect.equal chosen.Labels[500] -1 "its label"
            Expect.isGreaterThanOrEqual (Seq.min chosen.Sizes) 10 "the smallest set"
            expectMentions [ "'500' is seen at 1 of 12 times"; "--missing skip"; "no clear gap" ] (said chosen)
            Expect.sequenceEqual given.Sizes [ 500; 1 ] "the paper's method"
            Expect.isFalse given.Spectrum.Gap.IsClear "one trajectory makes no clear gap"
        }

        test "keeps many small sets of like size" {
            let positions =
                uniform 2 120 4 2 |> Array3D.mapi (fun row _ _ x -> 0.1 * x + float (row / 8))

            let sets = Trajectories.ofArray positions |> diffuse 0.02 |> clusterAuto
            Expect.sequenceEqual sets.Sizes (List.replicate 15 8) "sizes"
        }
    ]

[<Tests>]
let tests = testList "A gap" (shapeTests @ releaseTests @ strayTests)
