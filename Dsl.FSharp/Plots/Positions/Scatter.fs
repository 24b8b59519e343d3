/// Trajectories as coloured dots.
module internal SpaceTimeDsl.Scatter

open System

// The largest radii, in points, for one slice and for the trails of several.
let private largestDot: float = 2.6
let private largestTrailDot: float = 1.5

/// How far towards white the earliest dots of a trail are.
let private trailFading: float = 0.6

let fadedByDepth (nearness: float) (colour: int) : int =
    Palette.mix colour Palette.white (Math.Clamp(0.15 - 0.4 * nearness, 0.0, 0.5))

/// Dots just large enough to tile the panel; in three dimensions the far ones lie behind, and are paler.
let cloud (scene: Scene) (largestRadius: float) (points: float array array) (colourOf: int -> int) : Layer =
    let seen = scene.Project points

    let isShown (point: int) =
        colourOf point >= 0 && not (Double.IsNaN seen.Across[point])

    let shown = Array.init seen.Across.Length id |> Array.filter isShown

    let ofShown (values: float array) =
        shown |> Array.map (fun point -> values[point])

    let areaPerDot = scene.Panel.Width * scene.Panel.Height / float (shown.Length + 1)
    let radius = Math.Clamp(0.8 * sqrt areaPerDot, 0.5, largestRadius)

    match seen.Nearness with
    | None -> Layer.Cloud(ofShown seen.Across, ofShown seen.Up, Array.map colourOf shown, radius)
    | Some nearness ->
        // This reorders the shown points in place, from back to front.
        Array.Sort(ofShown nearness, shown)

        let faded (point: int) =
            fadedByDepth nearness[point] (colourOf point)

        let seeThroughRadius = min largestRadius (max 0.6 (0.6 * radius))
        Layer.Cloud(ofShown seen.Across, ofShown seen.Up, Array.map faded shown, seeThroughRadius)

/// The trajectories in some slices, the earlier ones paler.
let dots (scene: Scene) (source: Numerics.ISliceSource) (slices: int array) (colours: int array) : Layer =
    let count = source.Count
    let fades = slices.Length > 1 && source.Dimensions > 1

    let colourOf (point: int) =
        let colour = colours[point % count]

        if fades && colour >= 0 then
            let age = 1.0 - float (point / count) / float (slices.Length - 1)
            Palette.mix colour Palette.white (trailFading * age)
        else
            colour

    let largestRadius = if slices.Length > 1 then largestTrailDot else largestDot
    cloud scene largestRadius (Positions.gather source slices) colourOf

/// The trajectories where they are at a moment.
let panel (scene: Scene) (source: Numerics.ISliceSource) (colouring: Colouring) (moment: Moment) : Panel =
    let slices, times = Moment.slicesOf moment source
    let layer = dots scene source slices colouring.Colours

    Scene.filled scene (colouring.Subject + times) colouring.Explanation [ layer ]
    |> Scene.noted colouring.Omissions
