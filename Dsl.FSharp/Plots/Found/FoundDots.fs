/// The trajectories of a result as dots: the background at the back, then regions, then eddies.
module internal SpaceTimeDsl.FoundDots

open System
open System.Collections.Generic

// In points.
let private cellSide: float = 8.0
let private largestDot: float = 1.7
let private smallestDot: float = 0.5
let private dotInSpace: float = 1.4

// Radii, as shares of the dots' spacing. A wash of wide, paler dots closes the gaps that chance leaves between those
// that tile an area; an eddy's stay within its outline.
let private washing: float = 1.5
let private tiling: float = 0.75
let private stippling: float = 0.45

let private washPaleness: float = 0.35

/// In space the background and the regions are thinned to this many dots, so that they can be seen through.
let private mostBehindInSpace: int = 3000

/// Thinning leaves a region about this many trajectories, so that a small one still shows.
let private leastOfRegion: int = 200

[<NoComparison; NoEquality>]
type Dots =
    {
        /// The background and the regions.
        Behind: Layer list
        OfEddies: Layer
        /// The share of the positions that lie outside the frame.
        Outside: float
        Thinning: string list
    }

/// The points that lie in a panel, and the usual distance between them where there are any.
let private framed (panel: Panel) (seen: Projection) (points: int array) : int array * float =
    let cells = HashSet<int>()
    let inside = ResizeArray<int>()
    let columns = int (panel.Width / cellSide) + 1

    for point in points do
        let across = Ruler.share panel.X seen.Across[point]
        let up = Ruler.share panel.Y seen.Up[point]

        if across >= 0.0 && across <= 1.0 && up >= 0.0 && up <= 1.0 then
            inside.Add point

            cells.Add(
                int (up * panel.Height / cellSide) * columns
                + int (across * panel.Width / cellSide)
            )
            |> ignore

    inside.ToArray(), cellSide * sqrt (float cells.Count / float (max 1 inside.Count))

/// The same trajectories at every time, spread evenly through the rows without following a grid's lines.
let private isAmong (share: float) (row: int) : bool =
    let goldenRatio = 1.618033988749895
    float row * goldenRatio % 1.0 < share

/// The points of eddies, with the larger eddies first so that they hide no smaller one; then from back to front.
let private inDrawingOrder (seen: Projection) (setOf: int -> int) (points: int array) : int array =
    match seen.Nearness with
    | Some nearness -> points |> Array.sortBy (fun point -> setOf point, nearness[point])
    | None -> points

let private cloud (seen: Projection) (colourOf: int -> int) (radius: float) (points: int array) : Layer =
    let ofPoints (values: float array) = Array.map (Array.get values) points

    let shade (point: int) =
        match seen.Nearness with
        | Some nearness -> Scatter.fadedByDepth nearness[point] (colourOf point)
        | None -> colourOf point

    Layer.Cloud(ofPoints seen.Across, ofPoints seen.Up, Array.map shade points, radius)

let at (view: FoundView) (hidden: int list) (slices: int array) : Dots =
    let source = view.Sorted.Slices
    let labels = Array.ofSeq view.Sorted.SetOf
    let setOf (point: int) = labels[point % labels.Length]
    let colourOf = setOf >> Tints.colourOf view.Tints
    let seen = view.Setting.Project(Positions.gather source slices)
    let isSpatial = seen.Nearness.IsSome

    let isShown (point: int) =
        Double.IsFinite seen.Across[point] && not (List.contains (setOf point) hidden)

    let isInEddy (point: int) =
        setOf point >= 0 && view.Found.Sets[setOf point].Kind = SetKind.Eddy

    let shown = Array.init seen.Across.Length id |> Array.filter isShown
    let inside, spacing = framed view.Setting.Panel seen shown
    let inEddies, others = Array.partition isInEddy inside
    let isThinned = isSpatial && others.Length > mostBehindInSpace

    let keptShare (set: int) =
        let ofAll = float mostBehindInSpace / float others.Length

        let ofOwn =
            if set < 0 then
                0.0
            else
                float leastOfRegion / float view.Sorted.SetSizes[set]

        if isThinned then max ofAll ofOwn else 1.0

    let inRegions, inBackground =
        others
        |> Array.filter (fun point -> isAmong (keptShare (setOf point)) (point % labels.Length))
        |> Array.partition (fun point -> setOf point >= 0)

    let behind = Array.append inBackground inRegions

    let radius (shareOfSpacing: float) =
        if isSpatial then
            dotInSpace
        else
            Math.Clamp(shareOfSpacing * spacing, smallestDot, largestDot)

    let washOf (point: int) =
        Palette.mix (colourOf point) Palette.white washPaleness

    {
        Behind =
            [
                if not isSpatial && not (Overview.isSparse source) then
                    cloud seen washOf (washing * spacing) behind
                cloud seen colourOf (radius tiling) behind
            ]
        OfEddies = cloud seen colourOf (radius stippling) (inDrawingOrder seen setOf inEddies)
        Outside = float (shown.Length - inside.Length) / float (max 1 shown.Length)
        Thinning =
            [
                if isThinned then
                    "The background and any regions are thinned, so that they can be seen through."
                if isSpatial && inEddies.Length > 0 then
                    "Smaller eddies are drawn in front of larger ones, and all in front of the rest."
            ]
    }
