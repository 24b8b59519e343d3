/// Lays out rows of panels on a page. Lengths are in points.
module internal SpaceTimeDsl.Page

/// The size of ticks, keys and notes.
let smallText: float = 11.0

/// The size of titles and the names of axes.
let normalText: float = 12.5

let legendRowHeight: float = 17.0

let private roomForTitle: float = 30.0

/// Each panel with the area within its axes, and the size of the whole.
[<NoComparison; NoEquality>]
type Arrangement =
    {
        Placed: (Panel * Area) list
        PageWidth: float
        PageHeight: float
    }

let private widest (texts: string list) : float =
    texts |> List.fold (fun most text -> max most (Pen.Width(text, smallText))) 0.0

let widestTick (ruler: Ruler) (length: float) : float =
    widest (List.map snd (Ticks.along ruler length))

/// A legend may reach below its panel's axes.
let legendRows (panel: Panel) : int =
    max 1 (int ((panel.Height + 30.0) / legendRowHeight))

/// A marker, the widest name, and a gap.
let legendColumnWidth (entries: (string * int) list) : float = 26.0 + widest (List.map fst entries)

let private roomOnLeft (panel: Panel) : float =
    if panel.IsFramed then
        ceil (36.0 + widestTick panel.Y panel.Height)
    else
        8.0

let private roomOnRight (panel: Panel) : float =
    match panel.Key with
    | Key.None -> 24.0
    | Key.Legend entries ->
        let rows = legendRows panel
        let columns = (entries.Length + rows - 1) / rows
        ceil (20.0 + float columns * legendColumnWidth entries)
    | Key.ColourBar(ruler, _) -> ceil (66.0 + widestTick ruler panel.Height)

/// From the left edge of the axes to the end of the key or the title.
let private widthFromAxes (panel: Panel) : float =
    let titleWidth = ceil (Pen.Width(panel.Title, normalText)) + 12.0
    max (panel.Width + roomOnRight panel) titleWidth

let private fullHeight (panel: Panel) : float =
    let roomBelow = if panel.IsFramed then 46.0 else 6.0
    panel.Height + (roomForTitle + roomBelow)

/// Axes line up along rows and columns.
let arrange (rows: Panel list list) : Arrangement =
    let most (length: Panel -> float) (panels: Panel list) = List.max (List.map length panels)
    let columnCount = List.max (List.map List.length rows)

    let columns =
        List.init columnCount (fun column -> List.choose (List.tryItem column) rows)

    let margins = List.map (most roomOnLeft) columns
    let widths = List.map2 (+) margins (List.map (most widthFromAxes) columns)
    let lefts = List.scan (+) 0.0 widths
    let tops = List.scan (+) 0.0 (List.map (most fullHeight) rows)

    let areaOf (row: int) (column: int) (panel: Panel) =
        {
            Left = lefts[column] + margins[column]
            Top = tops[row] + roomForTitle
            Width = panel.Width
            Height = panel.Height
        }

    {
        Placed =
            [
                for row, panels in List.indexed rows do
                    for column, panel in List.indexed panels -> panel, areaOf row column panel
            ]
        PageWidth = List.last lefts
        PageHeight = List.last tops
    }
