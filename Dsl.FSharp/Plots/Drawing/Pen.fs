namespace SpaceTimeDsl

open System
open System.Runtime.InteropServices
open SkiaSharp

/// The drawing operations that figures need, in points. Text becomes outlines of the built-in font, so that a figure
/// looks the same on every machine, in PNG and SVG alike.
[<Sealed>]
type internal Pen(canvas: SKCanvas) =
    static let typeface =
        lazy
            (use font = Assets.stream "DejaVuSans-subset.ttf"
             use data = SKData.Create font
             SKTypeface.FromData data)

    static let fontOf (size: float) : SKFont =
        new SKFont(typeface.Value, float32 size, Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None)

    let paint = new SKPaint(IsAntialias = true, StrokeJoin = SKStrokeJoin.Round)

    let setColour (colour: int) : unit =
        paint.Color <- SKColor(uint32 colour ||| 0xFF000000u)

    let filling (colour: int) : SKPaint =
        setColour colour
        paint.Style <- SKPaintStyle.Fill
        paint

    let stroking (colour: int) (width: float) : SKPaint =
        setColour colour
        paint.Style <- SKPaintStyle.Stroke
        paint.StrokeWidth <- float32 width
        paint

    let rectangle (area: Area) : SKRect =
        SKRect.Create(float32 area.Left, float32 area.Top, float32 area.Width, float32 area.Height)

    let pathThrough (xs: float array) (ys: float array) : SKPath =
        let path = new SKPath()

        let isPlace (i: int) =
            i >= 0 && Double.IsFinite(xs[i] + ys[i])

        for i in 0 .. xs.Length - 1 do
            if isPlace i && isPlace (i - 1) then
                path.LineTo(float32 xs[i], float32 ys[i])
            elif isPlace i then
                path.MoveTo(float32 xs[i], float32 ys[i])

        path

    let letters (text: string) (x: float, y: float) (size: float) (anchor: float) (isTurned: bool) : SKPath =
        use font = fontOf size
        let start = float32 -anchor * font.MeasureText text
        let halfCapitalHeight = float32 (0.36 * size)
        let outline = font.GetTextPath(text, SKPoint(start, halfCapitalHeight))

        if isTurned then
            let turn = SKMatrix.CreateRotationDegrees -90f
            outline.Transform &turn

        outline.Offset(float32 x, float32 y)
        outline

    static member Width(text: string, size: float) : float =
        use font = fontOf size
        float (font.MeasureText text)

    /// Centred on y; `anchor` is the share of the text that lies before x. Turned text reads upwards.
    member _.Text(text: string, place: float * float, size: float, anchor: float, isTurned: bool) : unit =
        use outline = letters text place size anchor isTurned
        canvas.DrawPath(outline, filling Palette.ink)

    /// A white edge for a centred text that is drawn next.
    member _.Halo(text: string, place: float * float, size: float) : unit =
        use outline = letters text place size 0.5 false
        canvas.DrawPath(outline, stroking Palette.white 2.6)

    member _.Line(xs: float array, ys: float array, colour: int, width: float) : unit =
        use path = pathThrough xs ys
        canvas.DrawPath(path, stroking colour width)

    /// Its edge is stroked too, or hairline gaps would show between neighbours.
    member _.Polygon(xs: float array, ys: float array, colour: int) : unit =
        use path = pathThrough xs ys
        path.Close()
        canvas.DrawPath(path, filling colour)
        canvas.DrawPath(path, stroking colour 0.5)

    member _.Box(area: Area, colour: int) : unit =
        canvas.DrawRect(rectangle area, filling colour)

    member _.Frame(area: Area) : unit =
        canvas.DrawRect(rectangle area, stroking Palette.ink 0.8)

    member _.Marker(x: float, y: float, radius: float, colour: int) : unit =
        canvas.DrawCircle(float32 x, float32 y, float32 radius, filling colour)
        canvas.DrawCircle(float32 x, float32 y, float32 radius, stroking Palette.ink 0.6)

    member _.Image(pixels: int array, columns: int, area: Area) : unit =
        let info =
            SKImageInfo(columns, pixels.Length / columns, SKColorType.Bgra8888, SKAlphaType.Premul)

        use image = SKImage.FromPixelCopy(info, MemoryMarshal.AsBytes(ReadOnlySpan pixels))
        canvas.DrawImage(image, rectangle area, SKSamplingOptions SKFilterMode.Nearest)

    member _.Clipped(area: Area, draw: unit -> unit) : unit =
        canvas.Save() |> ignore
        canvas.ClipRect(rectangle area)
        draw ()
        canvas.Restore()

    interface IDisposable with
        member _.Dispose() : unit = paint.Dispose()
