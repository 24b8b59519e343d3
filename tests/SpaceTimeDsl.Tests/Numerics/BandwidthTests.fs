/// Bandwidths from nearest neighbours: their formula, and data whose density varies ten-thousandfold.
module SpaceTimeDsl.Tests.BandwidthTests

open System
open Expecto
open FsCheck.FSharp
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Samples

/// Every third trajectory follows the one before it, and the first slice has everyone at one place.
let private withRepeats (case: Case) =
    let repeat row time axis value =
        if time = 0 then 0.25
        elif row % 3 = 2 then case.Positions[row - 1, time, axis]
        else value

    { case with
        Positions = Array3D.mapi repeat case.Positions
    }

let private localCases =
    gen {
        let! case = Gen.oneof [ cases; Gen.map withRepeats cases ]
        let! neighbours = Gen.elements [ 1; 5; 12; 400 ]
        let! absorbs = Gen.elements [ false; false; true ]

        let! shape =
            Gen.elements [ Kernel.Gaussian, case.Method.Shape; Kernel.Flat, (fun _ -> 1.0) ]

        return { case with Method.Shape = snd shape }, fst shape, neighbours, absorbs
    }

/// Two pairs of stirred squares that touch, with as many trajectories in each. The second pair is 100 times smaller.
let private twoScales each =
    let groups, positions = planted (List.replicate 4 each)

    let shrink row _ axis value =
        if groups[row] < 2 then value
        elif axis = 0 then 2.5 + 0.01 * value
        else 0.01 * value

    groups, Trajectories.ofArray (Array3D.mapi shrink positions)

let private recovers (groups: int array) (sets: CoherentSets) =
    let commonest (members: (int * int) array) =
        members |> Array.countBy snd |> Array.maxBy snd

    let matches =
        Seq.zip groups sets.Labels
        |> Array.ofSeq
        |> Array.groupBy fst
        |> Array.map (snd >> commonest)

    let areDistinct = matches |> Array.map fst |> Array.sort = [| 0..3 |]
    areDistinct && float (Array.sumBy snd matches) >= 0.95 * float groups.Length

[<Tests>]
let tests =
    testList
        "Bandwidths from neighbours"
        [
            property "give the matrix of their formula" 60 localCases (fun (case, shape, neighbours, absorbs) ->
                let boundary = if absorbs then AbsorbingBoundary else ReflectingBoundary

                let options =
                    [
                        Neighbours neighbours
                        boundary
                        WithKernel shape
                        yield! optionsOf case.Method
                    ]

                let built =
                    Trajectories.ofArray case.Positions
                    |> withGeometry case.Geometry
                    |> diffuseWith options case.Method.Eps

                expectSameMatrix 1e-11 (AdditionsOracle.operator (Some neighbours) absorbs case) (built.ToMatrix()))

            test "are the fixed ε where the density is even" {
                let torus =
                    Trajectories.ofArray (torusGrid 16)
                    |> withGeometry (Geometry.Periodic [| 1.0; 1.0 |])

                let local = diffuseWith [ Neighbours 12 ] 0.01 torus
                expectSameMatrix 1e-12 ((diffuse 0.01 torus).ToMatrix()) (local.ToMatrix())
            }

            test "find sets at two scales, which no fixed ε does" {
                let groups, data = twoScales 120
                let sets = data |> diffuseAutoWith [ Neighbours 12 ] |> cluster 4
                Expect.isTrue (recovers groups sets) $"%A{sets.Sizes}"
                Expect.all sets.Leakage (fun share -> share < 0.1) "leakage is measured at both scales"

                for power in -14 .. -2 do
                    let eps = 10.0 ** (float power / 2.0)
                    Expect.isFalse (recovers groups (data |> diffuse eps |> cluster 4)) $"at ε = %g{eps}"
            }

            for name, operator in [ "Q", ForwardBackward; "Q̃", Simplified ] do
                test $"keep the estimate of %s{name} and the automatic ε's reason true on clustered data" {
                    let _, data = twoScales 1000
                    let data = everyNth 6 data
                    let diffusion = diffuseAutoWith [ Neighbours 12; operator ] data

                    let planner =
                        Numerics.AssemblyPlanner(data.Core, diffusion.Core.Options, Numerics.Execution.Default)

                    let ratio = planner.Smallest(diffusion.Eps).Nonzeros / float diffusion.Nonzeros
                    expectNear 0.25 1.0 ratio

                    let slice =
                        diffuseWith [ Neighbours 12; Simplified ] diffusion.Eps (atTime 0.0 data)

                    let neighbours = float slice.Nonzeros / float data.Count - 1.0

                    let stated =
                        Text.RegularExpressions.Regex.Match(diffusion.EpsReason.Value, @"has (about )?(\d+)")

                    expectNear (0.2 * neighbours) neighbours (float stated.Groups[2].Value)
                }

            test "do not carry one data's typical distance to another" {
                let small =
                    Trajectories.ofArray (uniform 1 50 2 2) |> diffuseWith [ Neighbours 5 ] 0.02

                Expect.equal small.Core.Options (Numerics.DiffusionOptions(Neighbours = Nullable 5)) "as given"
            }

            test "refuse a count below 1, and a distance of one's own" {
                let data = Trajectories.ofArray (uniform 1 20 2 2)
                expectRefusal [ "neighbours is 0"; "at least 1" ] (fun () -> diffuseWith [ Neighbours 0 ] 0.1 data)
                let own = [ Neighbours 5; Distance(fun a b -> abs (a[0] - b[0])) ]
                expectRefusal [ "from neighbours"; "distance of your own" ] (fun () -> diffuseAutoWith own data)
            }
        ]
