/// Runs the search for sets, and compares what it finds with known groups.
module SpaceTimeDsl.Tests.Searching

open Expecto
open SpaceTimeDsl.Numerics
open SpaceTimeDsl.Tests.Scenes

let findOn geometry positions = FoundSets.Find(on geometry positions)
let find positions = findOn Geometry.Euclidean positions

let ofKind kind (found: FoundSets) =
    found.Sets |> Seq.filter (fun set -> set.Kind = kind) |> List.ofSeq

let rowsWhere (isIn: 'T -> bool) (values: 'T seq) =
    Seq.indexed values |> Seq.filter (snd >> isIn) |> Seq.map fst |> Set.ofSeq

/// The intersection over the union.
let private overlap (expected: Set<int>) (found: FoundSets) (set: FoundSet) =
    let members = Set.ofSeq (found.MembersOf set.Number)

    float (Set.intersect expected members).Count
    / float (Set.union expected members).Count

/// As many sets of the kind as there are groups, and one that matches each.
let expectSets kind least (groups: Set<int> list) (found: FoundSets) =
    let sets = ofKind kind found
    Expect.equal sets.Length groups.Length $"the sets of kind {kind}"

    for group in groups do
        Expect.isGreaterThan (List.max (List.map (overlap group found) sets)) least "the best overlap"

let expectVortices (truth: int array) found =
    expectSets SetKind.Eddy 0.8 [ for each in 0 .. Array.max truth -> rowsWhere ((=) each) truth ] found
