/// The paper's experiments at full size. Expected values are from the SciPy reference, on trajectories from its own
/// integrator: chaos parts the two, but the generator's spectrum agrees to 0.1% and the sets to 0.5% of all.
module SpaceTimeDsl.Tests.PaperTests

open Expecto
open SpaceTimeDsl

let private expectResult (nonzeros: float) (eigenvalues: float list) (sizes: int list) (diffusion: Diffusion) =
    let sets = cluster sizes.Length diffusion
    expectNear 1e-3 1.0 (float diffusion.Nonzeros / nonzeros)

    for index, expected in List.indexed eigenvalues do
        expectNear 1e-3 1.0 ((1.0 - sets.Spectrum.Eigenvalues[index + 1]) / (1.0 - expected))

    expectAllNear (0.005 * float diffusion.Trajectories.Count) (List.map float sizes) (Seq.map float sets.Sizes)

let private gyre = lazy (sample Flow.doubleGyre)
let private jet = lazy (Flow.bickleyJet |> sample |> diffuse 0.02)

[<Tests>]
let tests =
    testList
        "At full size"
        [
            test "findSets gives the Bickley jet's six vortices, three inside each of its sides" {
                let found = Flow.bickleyJet |> sample |> findSets

                let regions, eddies =
                    List.ofSeq found.Sets |> List.partition (fun set -> set.Kind = SetKind.Region)

                let side (set: FoundSet) = sign set.Track[0].Centre[1]
                expectAllNear 1e-3 [ 6.371 * System.Math.PI; 0.0 ] found.Core.Geometry.Periods
                expectMentions [ "--period 20.015" ] found.Description
                Expect.equal (List.sort (List.map side regions)) [ -1; 1 ] "the sides"
                Expect.equal (List.sort (List.map side eddies)) [ -1; -1; -1; 1; 1; 1 ] "the vortices"
                Expect.all eddies (fun eddy -> side found.Sets[eddy.Parent.Value] = side eddy) "each in its side"

                // The reference has vortices of 120 to 134 trajectories.
                Expect.all eddies (fun eddy -> eddy.Size > 60 && eddy.Size < 180) "their sizes"
            }

            test "the double gyre has its two cores" {
                gyre.Value
                |> diffuseWith [ Simplified ] 0.0002
                |> expectResult
                    2407034.0
                    [ 0.998525331; 0.9978212117; 0.9926053888; 0.9921357168 ]
                    [ 15606; 2210; 2184 ]
            }

            test "sparse, damaged data of the double gyre gives much the same sets" {
                let full = gyre.Value |> diffuseWith [ Simplified; Eigenpairs 3 ] 0.004

                let draws =
                    [
                        for seed in 1..31 ->
                            gyre.Value
                            |> takeRandomWith seed 500
                            |> destroyWith seed 0.8
                            |> diffuseWith [ Simplified ] 0.01
                    ]

                for count, least in [ 2, 0.92; 3, 0.85 ] do
                    let scores = draws |> List.map (cluster count >> agreement (cluster count full))
                    Expect.isGreaterThanOrEqual (List.sort scores).[15] least "the median agreement"
            }

            test "with no tuning the double gyre gives three sets" {
                let sets = gyre.Value |> diffuseAuto |> clusterAuto
                Expect.equal (sets.Sizes.Count, sets.Warnings) (3, []) "sets and warnings"
            }

            test "the Bickley jet has a jet, two backgrounds and six vortices" {
                jet.Value
                |> expectResult
                    6556020.0
                    [ 0.9945865456; 0.9590192235; 0.9347403286; 0.9346808343 ]
                    [ 4486; 4485; 2254; 134; 133; 131; 130; 127; 120 ]
            }

            test "with no tuning the Bickley jet has gaps after 2, 3 and 9" {
                let gap = jet.Value.Trajectories |> diffuseAuto |> spectralGap
                Expect.sequenceEqual [ for each in gap.Candidates -> each.Count ] [ 2; 3; 9 ] "candidates"
            }

            test "SEBA finds the Bickley jet's six vortices, as k-means does" {
                let soft, hard = clusterWith [ Seba ] 9 jet.Value, cluster 9 jet.Value
                Expect.isGreaterThanOrEqual (agreement soft hard) 0.95 "agreement"

                let partners =
                    Seq.zip soft.Labels hard.Labels
                    |> Seq.filter (fun (set, _) -> set >= 3)
                    |> Seq.distinct

                Expect.sequenceEqual (partners |> Seq.map snd |> Seq.sort) [ 3..8 ] "each lies within its own vortex"
            }

            test "the ABC flow has six vortices" {
                Flow.abc
                |> sample
                |> diffuseWith [ Simplified ] 0.02
                |> expectResult
                    11912130.0
                    [ 0.9940120708; 0.9924808222; 0.9883021814; 0.9859269746 ]
                    [ 39269; 5847; 5794; 3992; 3971; 2565; 2562 ]
            }
        ]
