/// Rows of panels as pixels, PNG or SVG.
module internal SpaceTimeDsl.Render

open System
open System.IO
open System.Text
open System.Text.RegularExpressions
open SkiaSharp

/// Pixels per point in a PNG, and in the clouds of an SVG.
let private resolution: float = 2.0

/// RGBA pixels.
let bitmap (pixelsPerPoint: float) (rows: Panel list list) : SKBitmap =
    let page = Page.arrange rows
    let width = int (page.PageWidth * pixelsPerPoint)
    let height = int (page.PageHeight * pixelsPerPoint)

    let pixels =
        new SKBitmap(SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque))

    use canvas = new SKCanvas(pixels)
    canvas.Scale(float32 pixelsPerPoint)
    Painting.draw canvas pixelsPerPoint page
    pixels

let png (rows: Panel list list) : byte array =
    let quickCompression = SKPngEncoderOptions(SKPngEncoderFilterFlags.Sub, 3)
    use pixels = bitmap resolution rows
    use map = pixels.PeekPixels()
    use encoded = nonNull (map.Encode quickCompression)
    encoded.ToArray()

/// Skia numbers clips from a counter that all figures share, so equal figures would differ.
let private withClipsRenumbered (document: string) : string =
    let clips = Regex """(?<=id="|url\(#)cl_\w+"""
    let names = clips.Matches document |> Seq.map _.Value |> Seq.distinct |> Array.ofSeq
    clips.Replace(document, fun (clip: Match) -> "cl_" + string (Array.IndexOf(names, clip.Value)))

let svg (rows: Panel list list) : byte array =
    let page = Page.arrange rows
    let bounds = SKRect.Create(float32 page.PageWidth, float32 page.PageHeight)
    use stream = new MemoryStream()

    // The document is complete only once its canvas is disposed.
    using (SKSvgCanvas.Create(bounds, stream)) (fun canvas -> Painting.draw canvas resolution page)

    Encoding.UTF8.GetString(stream.ToArray())
    |> withClipsRenumbered
    |> Encoding.UTF8.GetBytes
