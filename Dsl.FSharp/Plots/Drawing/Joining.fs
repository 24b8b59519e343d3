/// Puts figures together, each as its rows of panels, without repeating their keys.
module internal SpaceTimeDsl.Joining

let private withoutKey (panel: Panel) : Panel = { panel with Key = Key.None }

/// A key that the next panel repeats is shown once.
let sideBySide (figures: Panel list list list) : Panel list list =
    let joinedRow (row: int) =
        let panels = figures |> List.choose (List.tryItem row) |> List.concat

        let unlessRepeated (index: int) (panel: Panel) =
            match List.tryItem (index + 1) panels with
            | Some next when next.Key = panel.Key -> withoutKey panel
            | _ -> panel

        List.mapi unlessRepeated panels

    List.init (List.max (List.map List.length figures)) joinedRow

/// A legend that an earlier panel has is not repeated.
let stacked (figures: Panel list list list) : Panel list list =
    let unlessShown (shown: Key list) (panel: Panel) =
        match panel.Key with
        | Key.Legend _ when List.contains panel.Key shown -> withoutKey panel, shown
        | key -> panel, key :: shown

    let rows, _ = List.mapFold (List.mapFold unlessShown) [] (List.concat figures)
    rows
