/// The decisions about a result, as a caller of the C# core reaches them.
module SpaceTimeDsl.Tests.VerdictTests

open System
open Expecto
open SpaceTimeDsl.Numerics
open SpaceTimeDsl.Tests.Samples

/// Groups of 20 points that lie in a row, at the given distances along it.
let private groupsAt (places: float list) (strays: float array list) =
    let random = Random 3

    let members =
        [
            for place in places do
                for _ in 1..20 -> [| place + 0.1 * random.NextDouble(); 0.1 * random.NextDouble() |]
        ]

    Trajectories.FromArray(cloud (members @ strays))

[<Tests>]
let tests =
    testList
        "A verdict"
        [
            test "counts planted sets, and has no doubts about them" {
                let groups, positions = planted [ 150; 120; 90 ]
                let trajectories = Trajectories.FromArray positions

                let verdict =
                    Verdict.For(trajectories, TransitionMatrix.Assemble(trajectories, 0.02))

                Expect.sequenceEqual verdict.Sets.Labels groups "labels"
                Expect.isTrue verdict.IsCountChosen "the gap chose"
                Expect.isEmpty verdict.Warnings "warnings"
                Expect.equal verdict.Spectrum.Count 12 "no wider solve"
            }

            test "solves for more eigenpairs when the gap lies beyond the first ones" {
                let groups, positions = planted [ 150; 140; 130; 120; 110 ]
                let trajectories = Trajectories.FromArray positions
                let matrix = TransitionMatrix.Assemble(trajectories, 0.02)

                let verdict =
                    Verdict.For(trajectories, matrix, solving = SpectrumOptions(Eigenpairs = 3))

                Expect.sequenceEqual verdict.Sets.Labels groups "labels"
                Expect.equal verdict.Spectrum.Count (3 + 16) "eigenpairs"
            }

            test "doubts a count that it chose without a gap, but not one that was given" {
                let trajectories =
                    Trajectories.FromArray(cloud [ for point in 1..200 -> [| float point |] ])

                let matrix = TransitionMatrix.Assemble(trajectories, 4.0)
                let chosen = Verdict.For(trajectories, matrix)
                expectMentions [ "no clear gap" ] (Seq.exactlyOne chosen.Warnings)
                Expect.equal chosen.Spectrum.Count 12 "the wider solve showed nothing, and is dropped"

                let given = Verdict.For(trajectories, matrix, count = 15)
                Expect.equal (given.IsCountChosen, given.Sets.Sizes.Count) (false, 15) "the count"
                Expect.isEmpty given.Warnings "warnings"
            }

            test "warns of an operator that falls apart" {
                let trajectories = groupsAt [ 0.0; 5.0 ] [ [| 9.0; 9.0 |] ]

                let verdict =
                    Verdict.For(trajectories, TransitionMatrix.Assemble(trajectories, 0.02))

                Expect.sequenceEqual verdict.Sets.Sizes [ 20; 20 ] "sizes"
                Expect.equal verdict.Warnings.Count 2 "warnings"
                expectMentions [ "3 components"; "sizes 20, 20; and 1 of size 1" ] verdict.Warnings[0]
                expectMentions [ "1 trajectory never has a neighbour" ] verdict.Warnings[1]
            }

            test "refuses trajectories that are not the matrix's" {
                let matrix = TransitionMatrix.Assemble(groupsAt [ 0.0 ] [], 0.02)
                expectRefusal [ "40 trajectories"; "20 rows" ] (fun () -> Verdict.For(groupsAt [ 0.0; 5.0 ] [], matrix))
            }
        ]
