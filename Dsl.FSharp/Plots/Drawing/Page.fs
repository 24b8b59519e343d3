/// Lays out rows of panels on a page. Lengths are in points.
module internal SpaceTimeDsl.Page

open SpaceTimeDsl.Inscription

let private legendRowHeight: float = 17.0
let private captionLineHeight: float = 15.0
let private leastCaptionWidth: float = 420.0
let private roomForTitle: float = 30.0
let private gapBeforeKey: float = 14.0
let private colourBarWidth: float = 12.0

/// Each panel with the area within its axes, the lines of their notes, and the size of the whole.
[<NoComparison; NoEquality>]
type Arrangement =
    {
        Placed: (Panel * Area) list
        Caption: Inscription list
        PageWidth: float
        PageHeight: float
    }

[<RequireQualifiedAccess>]
type Side =
    | Left
    | Right

/// Where an upright edge is, and the sign of the direction away from the area.
let edgeOf (area: Area) (side: Side) : float * float =
    match side with
    | Side.Left -> area.Left, -1.0
    | Side.Right -> area.Left + area.Width, 1.0

let across (area: Area) (ruler: Ruler) (value: float) : float =
    area.Left + area.Width * Ruler.share ruler value

let down (area: Area) (ruler: Ruler) (value: float) : float =
    area.Top + area.Height * (1.0 - Ruler.share ruler value)

let private widest (texts: string list) : float =
    texts |> List.fold (fun most text -> max most (Pen.Width(text, smallText))) 0.0

let widestTick (ruler: Ruler) (length: float) : float =
    widest (List.map snd (Ticks.along ruler length))

/// As many as have room side by side.
let bottomTicks (ruler: Ruler) (length: float) : (float * string) list =
    Ticks.along ruler length
    |> spacedOut (fun (value, text) -> centred smallText (length * Ruler.share ruler value, 0.0) text)

let private roomBelow (panel: Panel) : float = if panel.IsFramed then 46.0 else 6.0

/// A legend may reach below its panel's axes.
let private legendRows (panel: Panel) : int =
    max 1 (int ((panel.Height + min 30.0 (roomBelow panel)) / legendRowHeight))

/// A marker, the widest name, and a gap.
let private legendColumnWidth (entries: (string * int) list) : float = 26.0 + widest (List.map fst entries)

/// The centre of each entry's marker.
let legendPlaces (panel: Panel) (area: Area) (entries: (string * int) list) : (float * float) list =
    let left = area.Left + area.Width + gapBeforeKey + 5.0
    let rows = legendRows panel
    let columnWidth = legendColumnWidth entries

    List.init entries.Length (fun index ->
        left + columnWidth * float (index / rows), area.Top + 7.0 + legendRowHeight * float (index % rows))

let colourBar (area: Area) : Area =
    { area with
        Left = area.Left + area.Width + gapBeforeKey
        Width = colourBarWidth
    }

let private roomOnLeft (panel: Panel) : float =
    if panel.IsFramed then
        ceil (36.0 + widestTick panel.Y panel.Height)
    else
        8.0

let private roomOnRight (panel: Panel) : float =
    match panel.Key with
    | Key.None -> max 24.0 (ceil (widestTick panel.X panel.Width / 2.0))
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
    panel.Height + (roomForTitle + roomBelow panel)

/// The panels' notes as one paragraph, in which each is said once.
let private caption (panels: Panel list) (left: float, top: float) (width: float) : Inscription list =
    List.collect _.Notes panels
    |> List.distinct
    |> String.concat " "
    |> wrapped smallText width
    |> List.mapi (fun line -> startingAt smallText (left, top + captionLineHeight * (float line + 0.5)))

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

    let captionWidth = max leastCaptionWidth (List.last lefts - margins.Head - 12.0)
    let lines = caption (List.concat rows) (margins.Head, List.last tops) captionWidth

    let pageWidth, roomForCaption =
        if lines.IsEmpty then
            List.last lefts, 0.0
        else
            margins.Head + captionWidth + 12.0, captionLineHeight * float lines.Length + 8.0

    {
        Placed =
            [
                for row, panels in List.indexed rows do
                    for column, panel in List.indexed panels -> panel, areaOf row column panel
            ]
        Caption = lines
        PageWidth = pageWidth
        PageHeight = List.last tops + roomForCaption
    }
