namespace SpaceTimeDsl

open System.Collections.Generic
open MathNet.Numerics.LinearAlgebra
open SpaceTimeDsl.Prose

/// Positions of some trajectories at common times, in any dimension, with gaps.
[<Sealed; StructuredFormatDisplay("{Description}")>]
type Trajectories internal (core: Numerics.Trajectories, origin: Origin, execution: Numerics.Execution) =
    let hash = lazy (Formats.InputHash.Of(core, execution))

    /// Calls `put trajectory time axis value` for every coordinate, a slice at a time.
    let copyOut (put: int -> int -> int -> float -> unit) : unit =
        let dimensions = core.Dimensions

        for time in 0 .. core.TimeCount - 1 do
            use slice = core.Read time
            let positions = slice.Positions

            for row in 0 .. core.Count - 1 do
                for axis in 0 .. dimensions - 1 do
                    put row time axis positions[row * dimensions + axis]

    /// The C# core's trajectories.
    member _.Core: Numerics.Trajectories = core

    member internal _.Origin: Origin = origin

    member internal _.Execution: Numerics.Execution = execution

    /// Of the ids, times and positions. It reads every slice, so it is worked out once, and only if it is asked for.
    member internal _.Hash: string = hash.Value

    member internal _.MissingShare: float =
        1.0 - float core.PositionCount / (float core.Count * float core.TimeCount)

    /// The number of trajectories.
    member _.Count: int = core.Count

    /// The number of time slices.
    member _.TimeCount: int = core.TimeCount

    /// The number of coordinates of a position.
    member _.Dimensions: int = core.Dimensions

    /// The id of each trajectory.
    member _.Ids: IReadOnlyList<string> = core.Ids

    /// The time of each slice; for dates, seconds since `Core.Epoch`.
    member _.Times: IReadOnlyList<float> = core.Times

    /// Guesses that were made in reading, and data that was set aside.
    member _.Warnings: string list = origin.Warnings

    /// A copy of the positions as trajectory × time × coordinate, with NaN where one is missing.
    member _.ToArray() : float[,,] =
        let array = Array3D.zeroCreate core.Count core.TimeCount core.Dimensions
        copyOut (fun row time axis value -> array[row, time, axis] <- value)
        array

    /// A copy of the positions as one trajectory × time matrix per coordinate.
    member _.ToMatrices() : Matrix<float> list =
        let matrices =
            Array.init core.Dimensions (fun _ -> CreateMatrix.Dense<float>(core.Count, core.TimeCount))

        copyOut (fun row time axis value -> matrices[axis].At(row, time, value))
        List.ofArray matrices

    /// A summary for people.
    member _.Description: string = described [ invariant $"{core}" ] origin.Warnings

    /// A summary for people.
    override this.ToString() : string = this.Description

/// Makes trajectories from values in memory. They are copied, and a position with any NaN is missing.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Trajectories =
    /// Applies a step, and records it for the summary.
    let internal derive
        (step: string)
        (change: Numerics.Trajectories -> Numerics.Trajectories)
        (trajectories: Trajectories)
        : Trajectories =
        let changed = Numerics.Timed.Run(fun () -> change trajectories.Core)
        Trajectories(changed.Value, Origin.afterStep step changed.Seconds trajectories.Origin, trajectories.Execution)

    /// From the C# core's trajectories, which may carry ids, times and a geometry.
    let ofCore (core: Numerics.Trajectories) : Trajectories =
        Trajectories(core, Origin.inMemory core, Numerics.Execution.Default)

    /// From an array of trajectory × time × coordinate.
    let ofArray (positions: float[,,]) : Trajectories =
        ofCore (Numerics.Trajectories.FromArray positions)

    /// From one trajectory × time matrix per coordinate.
    let ofMatrices (coordinates: #Matrix<float> seq) : Trajectories =
        let matrices = Array.ofSeq coordinates

        let shapes =
            matrices |> Array.map (fun matrix -> matrix.RowCount, matrix.ColumnCount)

        match Array.distinct shapes with
        | [| count, times |] ->
            let coordinate (row: int) (time: int) (axis: int) = matrices[axis][row, time]
            ofCore (Numerics.Trajectories.Create(count, times, matrices.Length, coordinate))
        | different ->
            let sizes = [| for rows, columns in different -> invariant $"{rows} × {columns}" |]
            let listed = Numerics.MessageText.Abridged(4, sizes)
            raise (InputException(invariant $"Give one matrix per coordinate, all of one size; these are [{listed}]."))
