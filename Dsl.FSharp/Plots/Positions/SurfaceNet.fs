/// Where a field on a cubic grid crosses zero, by surface nets (Gibson, 1998).
module internal SpaceTimeDsl.SurfaceNet

/// Cells along each axis.
let cells: int = 44

/// Nodes along each axis: one per cell, and one of padding on each side so that every surface closes.
let side: int = cells + 2

/// A field is one array. These are the steps in it along each axis.
let strides: int array = [| side * side; side; 1 |]

let private placeOf (node: int) : float array =
    strides |> Array.map (fun stride -> float (node / stride % side))

let private stridesAcross (axis: int) : int * int =
    strides[(axis + 1) % 3], strides[(axis + 2) % 3]

/// Whether the field changes sign on the edge that leaves a node along an axis.
let private crosses (field: float array) (node: int) (axis: int) : bool =
    (field[node] > 0.0) <> (field[node + strides[axis]] > 0.0)

/// Where on that edge, by linear interpolation.
let private crossing (field: float array) (node: int) (axis: int) : float array =
    let place = placeOf node
    place[axis] <- place[axis] + field[node] / (field[node] - field[node + strides[axis]])
    place

/// A cube's vertex is the mean of the crossings on its twelve edges.
let private vertex (field: float array) (cube: int) : float array =
    [|
        for axis in 0..2 do
            let u, v = stridesAcross axis

            for node in [| cube; cube + u; cube + v; cube + u + v |] do
                if crosses field node axis then
                    crossing field node axis
    |]
    |> Array.transpose
    |> Array.map Array.average

/// For each edge that the surface crosses, the vertices of the four cubes around it, in grid units.
let quadrilaterals (field: float array) : float array array list =
    [
        for node in 0 .. field.Length - 1 - strides[0] do
            for axis in 0..2 do
                if crosses field node axis then
                    let u, v = stridesAcross axis
                    Array.map (vertex field) [| node; node - u; node - u - v; node - v |]
    ]
