namespace SpaceTimeDsl

open System.Collections.Generic

/// Trajectories with a set each: all that is needed to draw sets, however they were found.
[<NoComparison; NoEquality>]
type internal Labelled =
    {
        Slices: Numerics.ISliceSource
        /// Per trajectory, its set; −1 for none.
        SetOf: IReadOnlyList<int>
        /// Per set, its number of trajectories.
        SetSizes: IReadOnlyList<int>
    }
