/// Draws a page of panels: their layers, axes, titles and keys.
module internal SpaceTimeDsl.Painting

open System
open SkiaSharp

let private tickLength: float = 4.0
let private tickWidth: float = 0.8
let private colourBarWidth: float = 12.0

// The share of a text that lies before its place.
let private fromStart: float = 0.0
let private centred: float = 0.5

// The side of an upright edge on which its ticks lie.
let private leftSide: float = -1.0
let private rightSide: float = 1.0

let private across (area: Area) (ruler: Ruler) (value: float) : float =
    area.Left + area.Width * Ruler.share ruler value

let private down (area: Area) (ruler: Ruler) (value: float) : float =
    area.Top + area.Height * (1.0 - Ruler.share ruler value)

let private drawLayer (pen: Pen) (pixelsPerPoint: float) (panel: Panel) (area: Area) (layer: Layer) : unit =
    let x = across area panel.X
    let y = down area panel.Y

    match layer with
    | Layer.Cloud(xs, ys, colours, radius) ->
        let columns = int (area.Width * pixelsPerPoint)
        let rows = int (area.Height * pixelsPerPoint)

        let pixels =
            Splat.dots panel (columns, rows) (xs, ys) colours (radius * pixelsPerPoint)

        pen.Image(pixels, columns, area)
    | Layer.Markers(xs, ys, colours, radius) ->
        for i in 0 .. xs.Length - 1 do
            if Double.IsFinite(x xs[i] + y ys[i]) then
                pen.Marker(x xs[i], y ys[i], radius, colours[i])
    | Layer.Line(xs, ys, colour, width) -> pen.Line(Array.map x xs, Array.map y ys, colour, width)
    | Layer.Faces faces ->
        for xs, ys, colour in faces do
            pen.Polygon(Array.map x xs, Array.map y ys, colour)
    | Layer.Band(low, high, colour) ->
        let band =
            { area with
                Left = x low
                Width = x high - x low
            }

        pen.Box(band, colour)
    | Layer.Text(atX, atY, text) -> pen.Text(text, x atX, y atY, Page.smallText, centred)

/// Ticks up one side of an area, with the ruler's name beyond them.
let private drawUprightAxis (pen: Pen) (ruler: Ruler) (area: Area) (side: float) : unit =
    let edge =
        if side = leftSide then
            area.Left
        else
            area.Left + area.Width

    let nearEnd = (1.0 - side) / 2.0

    for value, text in Ticks.along ruler area.Height do
        let y = down area ruler value
        pen.Line([| edge; edge + tickLength * side |], [| y; y |], Palette.ink, tickWidth)
        pen.Text(text, edge + 7.0 * side, y, Page.smallText, nearEnd)

    let beyondTicks = edge + side * (21.0 + Page.widestTick ruler area.Height)
    pen.Text(ruler.Label, beyondTicks, area.Top + area.Height / 2.0, Page.normalText, centred, isTurned = true)

let private drawBottomAxis (pen: Pen) (ruler: Ruler) (area: Area) : unit =
    let bottom = area.Top + area.Height

    for value, text in Ticks.along ruler area.Width do
        let x = across area ruler value
        pen.Line([| x; x |], [| bottom; bottom + tickLength |], Palette.ink, tickWidth)
        pen.Text(text, x, bottom + 13.0, Page.smallText, centred)

    pen.Text(ruler.Label, area.Left + area.Width / 2.0, bottom + 31.0, Page.normalText, centred)

let private drawKey (pen: Pen) (panel: Panel) (area: Area) : unit =
    let left = area.Left + area.Width + 14.0

    match panel.Key with
    | Key.None -> ()
    | Key.Legend entries ->
        let rows = Page.legendRows panel
        let columnWidth = Page.legendColumnWidth entries

        for index, (text, colour) in List.indexed entries do
            let x = left + columnWidth * float (index / rows)
            let y = area.Top + 7.0 + Page.legendRowHeight * float (index % rows)
            pen.Marker(x + 5.0, y, 4.5, colour)
            pen.Text(text, x + 15.0, y, Page.smallText, fromStart)
    | Key.ColourBar(ruler, stops) ->
        let bar =
            { area with
                Left = left
                Width = colourBarWidth
            }

        let opaque = 0xFF000000

        let shades =
            Array.init 256 (fun i -> Palette.along stops (1.0 - float i / 255.0) ||| opaque)

        pen.Image(shades, 1, bar)
        pen.Frame bar
        drawUprightAxis pen ruler bar rightSide

let private drawPanel (pen: Pen) (pixelsPerPoint: float) (panel: Panel) (area: Area) : unit =
    pen.Clipped(area, fun () -> List.iter (drawLayer pen pixelsPerPoint panel area) panel.Layers)
    pen.Text(panel.Title, area.Left, area.Top - 13.0, Page.normalText, fromStart)
    drawKey pen panel area

    if panel.IsFramed then
        pen.Frame area
        drawUprightAxis pen panel.Y area leftSide
        drawBottomAxis pen panel.X area

/// The canvas counts in points; only clouds of dots are made of pixels.
let draw (canvas: SKCanvas) (pixelsPerPoint: float) (page: Page.Arrangement) : unit =
    use pen = new Pen(canvas)

    let paper =
        {
            Left = 0.0
            Top = 0.0
            Width = page.PageWidth
            Height = page.PageHeight
        }

    pen.Box(paper, Palette.white)

    for panel, area in page.Placed do
        drawPanel pen pixelsPerPoint panel area
