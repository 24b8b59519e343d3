module SpaceTimeDsl.Tests.ClusterTests

open System
open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Samples

let private kMeans clusters (points: float list) =
    let padded = Array.append (Array.ofList points) (Array.zeroCreate 8)

    let set = Numerics.PointSet([| padded |], Numerics.VectorSpace.Whole points.Length)
    Numerics.KMeans.Best(set, clusters, Numerics.ClusterOptions(), Numerics.Execution.Default).Labels

[<Tests>]
let tests =
    testList
        "Clustering"
        [
            for method in [ Numerics.ClusterMethod.KMeans; Numerics.ClusterMethod.Seba ] do
                test $"%O{method} says that it settled on planted sets" {
                    let solved =
                        Trajectories.ofArray (snd (planted [ 180; 120 ])) |> diffuse 0.008 |> spectrum

                    let sets =
                        Numerics.CoherentSets.Find(solved.Core, 2, Numerics.ClusterOptions(Method = method))

                    let ending = sets.Convergence.Value
                    Expect.isTrue ending.IsSettled "settled"

                    Expect.isTrue
                        (ending.Iterations >= 1 && ending.Iterations < 100)
                        $"%d{ending.Iterations} iterations"
                }

            test "recovers planted sets, numbered from the largest" {
                let groups, positions = planted [ 120; 200; 90; 160 ]
                let diffusion = Trajectories.ofArray positions |> diffuse 0.005
                let sets = cluster 4 diffusion
                Expect.equal diffusion.Components 1 "the sets touch"
                Expect.sequenceEqual sets.Sizes [ 200; 160; 120; 90 ] "sizes"
                Expect.sequenceEqual sets.Labels (groups |> Array.map (Array.get [| 2; 0; 3; 1 |])) "labels"
            }

            test "gives the same bits at any thread count" {
                let trajectories =
                    Flow.doubleGyre
                    |> Flow.seededOnGrid [ 90; 45 ]
                    |> Flow.sampledAt [ 0.0..0.5..5.0 ]

                let at threads =
                    let sets =
                        trajectories |> sampleWith [ Threads threads ] |> diffuse 0.0006 |> cluster 5

                    List.ofSeq sets.Labels,
                    List.ofSeq sets.Spectrum.Eigenvalues,
                    sets.Spectrum.ToMatrix().ToRowMajorArray()

                let single = at 1
                Expect.isTrue (at 2 = single && at 7 = single) "labels, eigenvalues and eigenvectors"
            }

            test "labels a lone or unseen trajectory -1, and says so" {
                let sets =
                    Trajectories.ofArray (cloud [ for x in [ 0.0; 1.0; 50.0; 2.0; nan; 3.0 ] -> [| x |] ])
                    |> diffuse 0.6
                    |> cluster 2

                Expect.sequenceEqual sets.Labels [ 0; 0; -1; 1; -1; 1 ] "labels"
                Expect.equal sets.Spectrum.Eigenvalues.Count 4 "an eigenvalue per connected trajectory"
                expectMentions [ "2 trajectories never have a neighbour" ] (List.exactlyOne sets.Warnings)
            }

            test "warns of components, and tells the largest apart first" {
                let points =
                    [
                        for start, size in [ 0.0, 3; 100.0, 9; 200.0, 2; 300.0, 6 ] do
                            for i in 1..size -> [| start + float i |]
                    ]

                let sets = Trajectories.ofArray (cloud points) |> diffuse 0.6 |> cluster 3
                Expect.sequenceEqual sets.Sizes [ 9; 6; 5 ] "sizes"
                expectMentions [ "4 components"; "9, 6, 3, 2"; "larger ε" ] sets.Warnings[0]
                expectMentions [ "split a repeated eigenvalue"; "Ask for 4 sets" ] (List.exactlyOne sets.Warnings.Tail)
            }

            test "gives exactly the number of sets asked for, from one to one per trajectory" {
                let diffusion = Trajectories.ofArray (uniform 2 30 3 2) |> diffuse 0.1

                for count in [ 1; 2; 13; 29; 30 ] do
                    let sets = cluster count diffusion
                    Expect.equal (Set.ofSeq sets.Labels) (set [ 0 .. count - 1 ]) "the labels in use"
            }

            test "says why it cannot" {
                let line =
                    Trajectories.ofArray (cloud [ for x in [ 0.0; 1.0; 2.0; 9.0 ] -> [| x |] ])

                expectRefusal [ "4 sets"; "only 3 trajectories" ] (fun () -> line |> diffuse 1.0 |> cluster 4)
                expectRefusal [ "at least 1" ] (fun () -> line |> diffuse 1.0 |> cluster 0)
                expectRefusal [ "no two trajectories"; "larger ε" ] (fun () -> line |> diffuse 0.01 |> cluster 2)
                expectRefusal [ "only 2 distinct" ] (fun () -> kMeans 3 [ 1.0; 1.0; 5.0; 5.0 ])
            }

            test "reaches the optimum that exhaustive search finds on a line" {
                for seed in 1..20 do
                    let random = Random seed

                    let points =
                        List.init 21 (fun i -> float (i % 3) + 0.6 * random.NextDouble()) |> List.sort

                    let cost (group: float list) =
                        group |> List.sumBy (fun x -> (x - List.average group) ** 2.0)

                    let optimum =
                        List.min
                            [
                                for a in 1..19 do
                                    for b in a + 1 .. 20 ->
                                        cost points[.. a - 1] + cost points[a .. b - 1] + cost points[b..]
                            ]

                    let found =
                        List.zip (List.ofArray (kMeans 3 points)) points
                        |> List.groupBy fst
                        |> List.sumBy (snd >> List.map snd >> cost)

                    expectNear 1e-12 optimum found
            }
        ]
