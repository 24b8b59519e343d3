module SpaceTimeDsl.Tests.SchurTests

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open SpaceTimeDsl
open SpaceTimeDsl.Tests.Samples

[<Tests>]
let tests =
    testList
        "The dense Schur solver"
        [
            property
                "factors a small matrix into a sorted real Schur form"
                100
                (Gen.zip (Gen.choose (1, 24)) (Gen.choose (0, 9999)))
                (fun (size, seed) ->
                    // Few distinct entries give repeated and defective eigenvalues too.
                    let original =
                        CreateMatrix
                            .Random<float>(size, size, seed)
                            .Map(fun x -> if seed % 2 = 0 then x else truncate (0.6 * x))

                    let dense = Numerics.Dense(size, size)

                    for struct (i, j, value) in original.EnumerateIndexed() do
                        dense.Item(i, j) <- value

                    let schur =
                        Numerics.RealSchur.Decompose(dense, size, Threading.CancellationToken.None)

                    let copy (source: Numerics.Dense) =
                        CreateMatrix.Dense(size, size, fun i j -> source.Item(i, j) + 0.0)

                    let t, z = copy schur.T, (copy schur.Vectors).Transpose()
                    Expect.isLessThan ((z * t * z.Transpose() - original).InfinityNorm()) 1e-11 "Z T Zᵀ"

                    Expect.isLessThan
                        ((z.Transpose() * z - CreateMatrix.DenseIdentity size).InfinityNorm())
                        1e-12
                        "Z is orthogonal"

                    Expect.isTrue
                        (t.EnumerateIndexed()
                         |> Seq.forall (fun (struct (i, j, value)) -> i <= j + 1 || value = 0.0))
                        "T is Hessenberg"

                    if seed % 2 = 0 then
                        let realPart i =
                            if i > 0 && t[i, i - 1] <> 0.0 then
                                Numerics.RealSchur.Eigenvalue(schur.T, i - 1).Real
                            else
                                Numerics.RealSchur.Eigenvalue(schur.T, i).Real

                        expectAllNear
                            1e-9
                            (original.Evd().EigenValues |> Seq.map _.Real |> Seq.sort)
                            (Array.init size realPart))
        ]
