/// What the figures of a saved result show when nobody has chosen.
module internal SpaceTimeDsl.Overview

/// With fewer positions than this in a slice, a map or gappy data looks empty, and a cloud in space is seen through.
let private fewPositions: int64 = 3000L

let isSparse (source: Numerics.ISliceSource) : bool =
    source.PositionCount < fewPositions * int64 source.TimeCount

/// In a dense cloud in space, a set that holds most of the points would hide the others, as would those in no set.
let hiddenSets (labelled: Labelled) : int list =
    let source = labelled.Slices
    let isSpatial = source.Dimensions >= 3 && not source.Geometry.IsSphere
    let isOpaque = isSpatial && not (isSparse source)

    let hasBackground =
        labelled.SetSizes.Count > 2 && 2 * labelled.SetSizes[0] > labelled.SetOf.Count

    [
        if isOpaque && hasBackground then
            0
        if isOpaque then
            -1
    ]

/// The start, the middle and the end. Few or gappy trajectories show better as trails through the two halves.
let moments (source: Numerics.ISliceSource) : Moment list =
    let times =
        [
            for slice in Numerics.Thinning.Spread(source.TimeCount, 3) -> source.Times[slice]
        ]

    let hasGaps = source.PositionCount < int64 source.Count * int64 source.TimeCount

    if source.Dimensions = 1 || times.Length = 1 then
        [ Moment.First ]
    elif isSparse source && (hasGaps || source.Geometry.IsSphere) then
        List.map Moment.Between (List.pairwise times)
    else
        List.map Moment.At times

/// Wide panels go one above the other, and the rest side by side.
let together (scene: Scene) (panels: Panel list) : Panel list list =
    let isWide = scene.Panel.Width > 1.5 * scene.Panel.Height
    let figures = [ for panel in panels -> [ [ panel ] ] ]

    if isWide then
        Joining.stacked figures
    else
        Joining.sideBySide figures
