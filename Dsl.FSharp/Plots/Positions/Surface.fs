/// The boundaries of sets in three dimensions. A place is in a set if most positions near it are.
module internal SpaceTimeDsl.Surface

open System
open SpaceTimeDsl.SurfaceNet

/// The boundaries are found from about this many positions.
let private mostPositions: int = 2_000_000

let private missing: int = -1

/// The node of the grid that each point counts towards.
let private nodesOf (box: Ruler array) (points: float array array) : int array =
    let inline offset (axis: int) (point: int) =
        let cell = int (float cells * Ruler.share box[axis] points.[axis].[point])
        strides[axis] * (1 + Math.Clamp(cell, 0, cells - 1))

    Array.init points[0].Length (fun point ->
        if Double.IsNaN points.[0].[point] then
            missing
        else
            offset 0 point + offset 1 point + offset 2 point)

/// Weights of 1, 2, 1 along each axis in turn. The padding stays zero.
let private blurred (field: float array) : float array =
    let blurAlong (before: float array) (stride: int) =
        Array.init before.Length (fun node ->
            let place = node / stride % side

            if place = 0 || place = side - 1 then
                0.0
            else
                before[node - stride] + 2.0 * before[node] + before[node + stride])

    Array.fold blurAlong field strides

/// The smoothed number of the points that count, at each node.
let private density (nodes: int array) (counts: int -> bool) : float array =
    let tally = Array.zeroCreate (side * side * side)

    for point in 0 .. nodes.Length - 1 do
        if nodes[point] <> missing && counts point then
            tally[nodes[point]] <- tally[nodes[point]] + 1.0

    blurred (blurred tally)

/// From 0 to 1: how squarely a quadrilateral faces a light at the viewer's upper left.
let private brightness (xs: float array) (ys: float array) (zs: float array) : float =
    // The normal is the cross product of the diagonals a and b, turned towards the viewer.
    let ax, ay, az = xs[2] - xs[0], ys[2] - ys[0], zs[2] - zs[0]
    let bx, by, bz = xs[3] - xs[1], ys[3] - ys[1], zs[3] - zs[1]
    let nx, ny, nz = ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx
    let length = sqrt (nx * nx + ny * ny + nz * nz) + 1e-300
    let towardsLight = -0.35 * nx + 0.5 * ny + 0.79 * nz
    max 0.0 (float (sign nz) * towardsLight / length)

/// A quadrilateral's nearness, and its shaded polygon.
let private face (scene: Scene) (set: int) (corners: float array array) : float * (float array * float array * int) =
    let inData (ruler: Ruler) (gridUnits: float) =
        ruler.Low + (gridUnits - 0.5) / float cells * Ruler.extent ruler

    let seen =
        scene.Project(Array.map2 (inData >> Array.map) scene.Box (Array.transpose corners))

    let nearness = seen.Nearness.Value
    let lit = Palette.mix (Palette.ofSet set) Palette.white 0.15
    let shadow = 0.55 * (1.0 - brightness seen.Across seen.Up nearness)
    Array.average nearness, (seen.Across, seen.Up, Palette.mix lit Palette.black shadow)

/// The shaded boundaries of some sets, from back to front.
let faces (scene: Scene) (points: float array array) (labelOf: int -> int) (sets: int list) : Layer =
    let nodes = nodesOf scene.Box points
    let everything = density nodes (fun _ -> true)

    let shareAboveHalf (own: float) (all: float) =
        if all > 0.0 then own / all - 0.5 else -0.5

    [|
        for set in sets do
            let members = density nodes (fun point -> labelOf point = set)
            let field = Array.map2 shareAboveHalf members everything
            yield! List.map (face scene set) (quadrilaterals field)
    |]
    |> Array.sortBy fst
    |> Array.map snd
    |> Layer.Faces

/// Each set's boundary, from its positions at all times.
let panel (scene: Scene) (hidden: int list) (labelled: Labelled) : Panel =
    if scene.Box.Length <> 3 then
        raise (InputException "Outlines are drawn for three-dimensional data only. Leave the option out.")

    let colouring = Colouring.bySet Palette.ofSet hidden labelled
    let source = labelled.Slices

    let slices =
        Numerics.Thinning.Spread(source.TimeCount, max 2 (mostPositions / source.Count))

    let labels = Array.ofSeq labelled.SetOf
    let labelOf (point: int) = labels[point % labels.Length]
    let shown = List.except hidden [ 0 .. labelled.SetSizes.Count - 1 ]
    let layer = faces scene (Positions.gather source slices) labelOf shown

    Scene.filled scene "Outlines of the sets" colouring.Explanation [ layer ]
    |> Scene.noted colouring.Omissions
