/// What a result says of itself is true, and nothing that bears on it goes unsaid.
module SpaceTimeDsl.Tests.ReasonTests

open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Samples

let private said (sets: CoherentSets) = String.concat " " sets.Warnings

let private ring count =
    pointCloud [ for point in 1..count -> [ float point ] ]
    |> withGeometry (Geometry.Periodic [ float count ])

let private epsTests =
    [
        test "gives the true number of neighbours where few share a time, and says that it is too few" {
            let diffusion =
                uniform 1 30 32 2
                |> Array3D.mapi (fun row time _ x -> if time >= row && time < row + 3 then x else nan)
                |> Trajectories.ofArray
                |> diffuseAuto

            Expect.isMatch diffusion.EpsReason.Value "about [12] neighbours?, which is too few" "the reason"
            expectMentions [ "only 2 others"; "too few" ] (String.concat " " diffusion.Warnings)
        }

        test "does not say that the data falls apart when only the slices of the trials do" {
            // The halves meet only in a slice that the trials leave out.
            let positions =
                uniform 2 2000 62 2
                |> Array3D.mapi (fun row time _ x -> if time = 1 then x else x + 5.0 * float (row % 2))

            let choice = Numerics.EpsChoice.For(Numerics.Trajectories.FromArray positions)
            Expect.all choice.Trials.Points (fun trial -> trial.Components > 1) "the trials fall apart"
            expectMentions [ "In trials on 30 of the 62 times, no ε up to" ] choice.Reason
        }

        test "claims the least sensitivity only for the value that has it" {
            let claims =
                [
                    for far in [ 1.04; 1.06; 1.07; 1.08; 1.09; 1.1 ] do
                        // A pair that only a larger ε joins to the rest.
                        let pair stray _ axis =
                            if axis = 0 then far + 0.001 * float stray else 0.5

                        let data = uniform 3 300 6 2 |> Misleading.withStrays 2 pair
                        let choice = Numerics.EpsChoice.For(Numerics.Trajectories.FromArray data)
                        choice.Trials.SteadiestEps.Value = choice.Eps, choice.Reason.Contains "least sensitive"
                ]

            Expect.all claims (fun (isSteadiest, saysSo) -> isSteadiest = saysSo) "the reasons"
            Expect.contains claims (false, false) "joining the pair decides at least once"
        }
    ]

let private workTests =
    [
        test "counts the wider solve, which costs less than one from scratch" {
            let diffusion = Trajectories.ofArray (uniform 5 1200 1 2) |> diffuse 0.003

            let fromScratch count =
                Numerics.Spectrum.Solve(diffusion.Core, Numerics.SpectrumOptions(Eigenpairs = count))

            let sets = clusterAuto diffusion
            let further = sets.Spectrum.Core.Products - (fromScratch 12).Products
            Expect.isGreaterThanOrEqual further 28 "28 eigenpairs take at least as many products"
            Expect.isLessThan (float further) (0.6 * float (fromScratch 28).Products) "products"
            Expect.equal sets.Verdict.Solved.Seconds diffusion.Solver.Seconds "the time of both solves"
            Expect.equal (clusterAuto diffusion).Spectrum.Core.Products sets.Spectrum.Core.Products "nothing twice"

            let wide = (cluster 28 diffusion).Spectrum
            expectAllNear 1e-8 (fromScratch 28).Eigenvalues wide.Eigenvalues
            Expect.isLessThan (wide.Core.Products - sets.Spectrum.Core.Products) (fromScratch 28).Products "resumed"
        }

        test "says when the wider solve does not fit in memory" {
            let data = (ring 3000).Core
            let matrix = Numerics.TransitionMatrix.Assemble(data, 4.0)

            let needed eigenpairs =
                Numerics.Eigenpairs.BytesToSolve(3000, 0.0, float matrix.Nonzeros, eigenpairs)

            let limit = matrix.Entries.HeldBytes + int64 ((needed 12 + needed 28) / 2.0)

            let verdict =
                Numerics.Verdict.For(data, matrix, execution = Numerics.Execution(MemoryLimit = limit))

            expectMentions [ "Only 12 eigenpairs"; "28 would not fit in memory" ] (String.concat " " verdict.Warnings)
        }
    ]

let private setTests =
    [
        test "says when the count splits a repeated eigenvalue" {
            // After the constant, the eigenvalues of a ring come in pairs.
            let diffusion = diffuse 4.0 (ring 60)
            expectMentions [ "4 sets split a repeated eigenvalue"; "Ask for 3 or 5 sets" ] (said (cluster 4 diffusion))
            Expect.isEmpty (cluster 5 diffusion).Warnings "whole pairs"
        }

        test "says when SEBA stops at its limit, and still knows after saving" {
            use scratch = new Scratch()
            let data = ring 60
            let diffusion = diffuse 4.0 data
            let settled = clusterWith [ Seba ] 3 diffusion
            Expect.isEmpty settled.Warnings "where it settles"

            let found = settled.Core
            let ending = Numerics.Convergence(2000, false)

            let stopped =
                Numerics.CoherentSets(
                    Array.ofSeq found.Labels,
                    3,
                    Array.ofSeq found.Firmness,
                    Array.init 3 settled.Membership,
                    found.Options,
                    Convergence = ending
                )

            let state =
                Formats.SavedState(data.Core, settled.Input.TimesSeen, settled.Spectrum.Core, stopped, "{}")

            using (System.IO.File.Create(scratch.Path "state.npz")) state.Write
            let opened = Formats.SavedState.Read(scratch.Root, Numerics.Execution.Default).Sets
            Expect.equal opened.Convergence.Value ending "how it ended"

            Numerics.SetWarnings.AboutMethod(opened, Numerics.Evidence.Of(data.Core, diffusion.Core))
            |> Seq.exactlyOne
            |> expectMentions [ "SEBA stopped at its limit of 2,000 iterations" ]
        }

        test "says when recluster turns SEBA into k-means unasked" {
            use scratch = new Scratch()
            let diffusion = Trajectories.ofArray (snd (planted [ 60; 50; 40 ])) |> diffuse 0.02
            let soft = clusterWith [ Seba ] 3 diffusion
            save scratch.Root soft
            let outcome = Shell.spacetime [ "recluster"; scratch.Root; "--no-plots" ]
            expectMentions [ "came from SEBA"; "--method seba" ] outcome.Errors
            expectMentions [ "came from SEBA" ] (said (recluster 3 soft))
            Expect.isEmpty (reclusterWith [ KMeans ] 3 soft).Warnings "k-means was asked for"
            Expect.isEmpty (reclusterWith [ Seba ] 3 soft).Warnings "SEBA again"
            Expect.isEmpty (recluster 3 (cluster 2 diffusion)).Warnings "k-means again"
        }

        test "points to find where a set drifts out of the data, but not where it stays" {
            // A stirred square, beside a patch that moves off and spreads at some speed.
            let warningsAt speed =
                uniform 4 1000 12 2
                |> Array3D.mapi (fun row time axis x ->
                    let gone = speed * float time

                    match row < 920, axis with
                    | true, _ -> x
                    | false, 0 -> 1.0 + gone + 0.3 * x * (1.0 + gone)
                    | false, _ -> 0.3 * x * (1.0 + gone))
                |> Trajectories.ofArray
                |> diffuse 0.004
                |> clusterAuto
                |> said

            expectMentions [ "Set 1 thins out at an open edge"; "spacetime find"; "findSets" ] (warningsAt 0.05)
            Expect.isFalse ((warningsAt 0.0).Contains "open edge") "at rest"
        }
    ]

[<Tests>]
let tests = testList "A result's account" (epsTests @ workTests @ setTests)
