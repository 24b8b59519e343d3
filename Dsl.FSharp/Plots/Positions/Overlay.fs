/// Sets from one body of data, as markers over the paler sets from another. Trajectories are matched by their ids.
module internal SpaceTimeDsl.Overlay

open System

let private markerRadius: float = 3.0

let private paleColour (set: int) : int =
    Palette.mix (Palette.ofSet set) Palette.white 0.55

/// For each upper trajectory, the row of the lower one with its id.
let private matchingRows (lower: Numerics.ISliceSource) (upper: Numerics.ISliceSource) : int option array =
    let rowOfId = readOnlyDict (Seq.init lower.Count (fun row -> lower.IdOf row, row))

    Array.init upper.Count (fun row ->
        match rowOfId.TryGetValue(upper.IdOf row) with
        | true, lowerRow -> Some lowerRow
        | _ -> None)

/// The colour of the lower set with which an upper set shares most trajectories; its own if it shares none.
let private matchingColour (lower: Labelled) (upper: Labelled) (lowerRows: int option array) (set: int) : int =
    let lowerSets =
        [
            for row in 0 .. lowerRows.Length - 1 do
                match lowerRows[row] with
                | Some lowerRow when upper.SetOf[row] = set -> lower.SetOf[lowerRow]
                | _ -> ()
        ]

    if set < 0 || lowerSets.IsEmpty then
        Palette.ofSet set
    else
        lowerSets |> List.countBy id |> List.maxBy snd |> fst |> Palette.ofSet

let panel (scene: Scene) (moment: Moment) (hidden: int list) (lower: Labelled) (upper: Labelled) : Panel =
    let lowerRows = matchingRows lower.Slices upper.Slices
    let pale = Colouring.bySet paleColour [] lower
    let strong = Colouring.bySet (matchingColour lower upper lowerRows) hidden upper
    let lowerSlices, _ = Moment.slicesOf moment lower.Slices
    let background = Scatter.dots scene lower.Slices lowerSlices pale.Colours

    let upperSlices, times = Moment.slicesOf moment upper.Slices
    let upperPoints = Positions.gather upper.Slices [| upperSlices[0] |]
    let time = upper.Slices.Times[upperSlices[0]]

    let lowerPoints =
        Positions.gather lower.Slices [| Numerics.Thinning.SliceAt(lower.Slices, time) |]

    // Where the upper data has a gap, the same trajectory in the lower data shows where it was.
    let marked (axis: int) (row: int) (value: float) =
        match lowerRows[row] with
        | _ when strong.Colours[row] < 0 -> nan
        | Some lowerRow when Double.IsNaN value -> lowerPoints.[axis].[lowerRow]
        | _ -> value

    let seen =
        scene.Project(upperPoints |> Array.mapi (fun axis -> Array.mapi (marked axis)))

    let markers = Layer.Markers(seen.Across, seen.Up, strong.Colours, markerRadius)

    Scene.filled scene (strong.Subject + times) strong.Explanation [ background; markers ]
    |> Scene.noted strong.Omissions
