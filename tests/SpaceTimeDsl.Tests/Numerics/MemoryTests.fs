module SpaceTimeDsl.Tests.MemoryTests

open System
open Expecto
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Samples

let private mebibytes (count: int) = int64 count <<< 20

let private refusal (action: unit -> 'T) =
    thrown<MemoryLimitException>(action >> ignore)

[<Tests>]
let tests =
    testList
        "Memory"
        [
            test "the nonzeros are estimated within a third" {
                let trajectories =
                    (Flow.doubleGyre
                     |> Flow.seededOnGrid [ 100; 50 ]
                     |> Flow.sampledEvenly 21
                     |> sample)
                        .Core

                for operator in
                    [
                        Numerics.DiffusionOperator.Simplified
                        Numerics.DiffusionOperator.ForwardBackward
                    ] do
                    for eps in [ 0.0005; 0.004 ] do
                        let options = Numerics.DiffusionOptions(Operator = operator)

                        let struct (plan, _) =
                            Numerics.AssemblyPlan.Fitting(
                                trajectories,
                                eps,
                                options,
                                Numerics.Execution.Default,
                                Nullable()
                            )

                        expectNear
                            0.33
                            1.0
                            (plan.Nonzeros
                             / float (Numerics.TransitionMatrix.Assemble(trajectories, eps, options).Nonzeros))
            }

            test "a job that cannot fit is refused, with an ε that does fit" {
                let trajectories =
                    Trajectories.ofArray (uniform 1 20000 3 2)
                    |> runWith [ MemoryLimit(mebibytes 150) ]

                let error = refusal (fun () -> diffuse 100.0 trajectories)
                expectMentions [ "4.0e8 nonzeros"; "limit is 150 MiB"; "would fit" ] error.Message
                Expect.isGreaterThan error.NeededBytes (12L * 20000L * 20000L) "at least the dense matrix"
                Expect.equal (trajectories |> diffuse error.EpsThatFits.Value |> cluster 2).Sizes.Count 2 "it runs"

                refusal (fun () -> diffuse (10.0 * error.EpsThatFits.Value) trajectories)
                |> ignore
            }

            test "when no ε would fit, it says so" {
                let heap =
                    Trajectories.ofArray (Array3D.zeroCreate 20000 1 2)
                    |> runWith [ MemoryLimit(mebibytes 150) ]

                let error = refusal (fun () -> diffuse 1.0 heap)
                Expect.isFalse error.EpsThatFits.HasValue "duplicates are neighbours at any ε"
                expectMentions [ "No smaller ε" ] error.Message
            }

            test "trajectories and eigenpairs that cannot fit are refused before they are made" {
                let huge = Flow.doubleGyre |> Flow.seededOnGrid [ 30000; 30000 ]
                expectMentions [ "900,000,000 trajectories"; "TiB" ] (refusal (fun () -> sample huge)).Message

                let trajectories =
                    Trajectories.ofArray (uniform 1 5000 1 2)
                    |> runWith [ MemoryLimit(mebibytes 150) ]

                expectMentions
                    [ "Finding 2000 eigenpairs" ]
                    (refusal (fun () -> trajectories |> diffuseWith [ Eigenpairs 2000 ] 0.001 |> spectrum)).Message
            }

            test "a job that outgrows a wrong estimate stops at the limit, and frees what it took" {
                let trajectories = (Trajectories.ofArray (uniform 1 3000 2 2)).Core
                let budget = Numerics.MemoryBudget(mebibytes 5)
                let plan = Numerics.AssemblyPlan(0.0, 0L, 1, 1, 4096L)

                let error =
                    refusal (fun () ->
                        Numerics.TransitionMatrix.Assemble(
                            trajectories,
                            1.0,
                            Numerics.DiffusionOptions(),
                            plan,
                            budget,
                            Numerics.Execution.Default
                        ))

                expectMentions [ "outgrew"; "5 MiB" ] error.Message
                Expect.equal budget.Used 0L "bytes still held"
            }

            test "positions that span several arrays, as more than 2³¹ do, keep their places" {
                let store =
                    Numerics.PositionStore(5L, 7L, 2L, Numerics.Execution.Default, numbersPerArray = 30)

                for time in 0..6 do
                    store[time].Fill(float time)

                for time in 0..6 do
                    expectAllNear 0.0 (Array.create 10 (float time)) (store[time].ToArray())
            }

            test "assembly that uses up its input gives the same matrix, and leaves the slices that were spared" {
                let positions = uniform 3 40 12 2

                let store =
                    Numerics.PositionStore(40L, 12L, 2L, Numerics.Execution.Default, numbersPerArray = 160)

                let whole = (Trajectories.ofArray positions).Core

                for time in 0..11 do
                    whole.Slice(time).CopyTo store[time]

                let owned = Numerics.Trajectories(store, null, Numerics.Execution.Default)
                let expendable = owned.HandOver [| 0; 5; 11 |]
                let options = Numerics.DiffusionOptions()
                let oneAtATime = Numerics.AssemblyPlan(1600.0, 0L, 1, 1, 100_000L)

                let matrix =
                    Numerics.TransitionMatrix.Assemble(
                        expendable,
                        0.05,
                        options,
                        oneAtATime,
                        Numerics.MemoryBudget Int64.MaxValue,
                        Numerics.Execution.Default
                    )

                let expected = Numerics.TransitionMatrix.Assemble(whole, 0.05)
                Expect.equal (List.init 40 matrix.Row) (List.init 40 expected.Row) "rows"

                for time in 0..11 do
                    if List.contains time [ 0; 5; 11 ] then
                        expectAllNear 0.0 (whole.Slice(time).ToArray()) (expendable.Slice(time).ToArray())
                    else
                        thrown<InvalidOperationException>(fun () -> expendable.Slice(time).ToArray() |> ignore)
                        |> ignore
            }

            test "every stage stops when it is cancelled" {
                for stage in Enum.GetValues<Stage>() do
                    use source = new Threading.CancellationTokenSource()
                    let latest = ref Stage.Read

                    let watch (progress: StageProgress) =
                        latest.Value <- progress.Stage

                        if progress.Stage = stage then
                            source.Cancel()

                    let flow = Flow.doubleGyre |> Flow.seededOnGrid [ 30; 15 ] |> Flow.sampledEvenly 5

                    thrown<OperationCanceledException>(fun () ->
                        flow
                        |> sampleWith [ Progress watch; Cancellation source.Token ]
                        |> diffuseAuto
                        |> cluster 3
                        |> ignore)
                    |> ignore

                    Expect.equal latest.Value stage "the last stage reached"
            }
        ]
