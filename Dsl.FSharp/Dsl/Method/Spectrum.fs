namespace SpaceTimeDsl

open System.Collections.Generic
open MathNet.Numerics.LinearAlgebra
open SpaceTimeDsl.Prose

/// The leading eigenpairs of a diffusion operator.
[<Sealed; StructuredFormatDisplay("{Description}")>]
type Spectrum internal (trajectories: Trajectories, core: Numerics.Spectrum) =
    /// The C# core's spectrum.
    member _.Core: Numerics.Spectrum = core

    /// The trajectories that the eigenvectors are functions of.
    member _.Trajectories: Trajectories = trajectories

    /// The real parts, descending from 1; from less, if a boundary absorbs.
    member _.Eigenvalues: IReadOnlyList<float> = core.Eigenvalues

    /// The real parts of the eigenvalues of the generator L = (Q − I)/ε, in the same order.
    member _.GeneratorEigenvalues: IReadOnlyList<float> = core.GeneratorEigenvalues

    /// The imaginary parts, which are 0 but for complex pairs.
    member _.ImaginaryParts: IReadOnlyList<float> = core.ImaginaryParts

    /// ‖Qv − λv‖ for each unit eigenvector.
    member _.Residuals: IReadOnlyList<float> = core.Residuals

    /// Where the spectrum has gaps.
    member _.Gap: SpectralGap = core.Gap

    /// A copy of the unit eigenvector Ξₙ, numbered as in the paper: Ξ₁ is constant unless a boundary absorbs.
    member _.Xi(number: int) : float array =
        if number < 1 || number > core.Count then
            raise (InputException(invariant $"There is no Ξ{number}: the spectrum has Ξ1 to Ξ{core.Count}."))

        core.Eigenvector(number - 1).ToArray()

    /// A copy of the eigenvectors, as the columns of a matrix.
    member this.ToMatrix() : Matrix<float> =
        CreateMatrix.DenseOfColumnArrays(Array.init core.Count (fun index -> this.Xi(index + 1)))

    member internal _.Headline: string list =
        [ invariant $"eigenvalues {core}"; invariant $"the spectrum has {core.Gap}" ]

    /// A summary for people.
    member this.Description: string = lines this.Headline

    /// A summary for people.
    override this.ToString() : string = this.Description
