/// Every text on a page, in its place.
module internal SpaceTimeDsl.Lettering

open SpaceTimeDsl.Inscription

/// The name of an axis may reach this far beyond each of its ends.
let private overhang: float = 20.0

let private nameOf (ruler: Ruler) (length: float) (place: float * float) : Inscription =
    centred normalText place (shortened normalText (length + 2.0 * overhang) ruler.Label)

let private ofUprightAxis (ruler: Ruler) (area: Area) (side: Page.Side) : Inscription list =
    let edge, outwards = Page.edgeOf area side
    let beyondTicks = edge + outwards * (21.0 + Page.widestTick ruler area.Height)

    [
        for value, text in Ticks.along ruler area.Height do
            { centred smallText (edge + 7.0 * outwards, Page.down area ruler value) text with
                Anchor = (1.0 - outwards) / 2.0
            }
        { nameOf ruler area.Height (beyondTicks, area.Top + area.Height / 2.0) with
            IsTurned = true
        }
    ]

let private ofBottomAxis (ruler: Ruler) (area: Area) : Inscription list =
    let bottom = area.Top + area.Height

    [
        for value, text in Page.bottomTicks ruler area.Width do
            centred smallText (Page.across area ruler value, bottom + 13.0) text
        nameOf ruler area.Width (area.Left + area.Width / 2.0, bottom + 31.0)
    ]

let private ofKey (panel: Panel) (area: Area) : Inscription list =
    match panel.Key with
    | Key.None -> []
    | Key.Legend entries ->
        let beside (x: float, y: float) (text: string, _: int) = startingAt smallText (x + 10.0, y) text
        List.map2 beside (Page.legendPlaces panel area entries) entries
    | Key.ColourBar(ruler, _) -> ofUprightAxis ruler (Page.colourBar area) Page.Side.Right

let private ofPanel (panel: Panel, area: Area) : Inscription list =
    let placeOf (x: float) (y: float) =
        Page.across area panel.X x, Page.down area panel.Y y

    [
        startingAt normalText (area.Left, area.Top - 13.0) panel.Title
        yield! ofKey panel area

        if panel.IsFramed then
            yield! ofUprightAxis panel.Y area Page.Side.Left
            yield! ofBottomAxis panel.X area

        for layer in panel.Layers do
            match layer with
            | Layer.Text(x, y, text) -> centred smallText (placeOf x y) text
            | Layer.Number(x, y, text) -> number (placeOf x y) text
            | _ -> ()
    ]

let ofPage (page: Page.Arrangement) : Inscription list =
    List.collect ofPanel page.Placed @ page.Caption
    |> List.filter (fun text -> text.Words <> "")
