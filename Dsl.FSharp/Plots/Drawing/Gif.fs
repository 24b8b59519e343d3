/// Figures as the frames of a GIF that loops.
module internal SpaceTimeDsl.Gif

open System
open Sdcb.SimdCodecs.Gif

let private bytesPerPixel: int = 4

// In milliseconds. A loop takes its usual time, unless that makes the frames too short or too long.
let private usualLoop: float = 6000.0
let private shortestFrame: float = 60.0
let private longestFrame: float = 500.0

[<NoComparison; NoEquality>]
type Frame =
    {
        Columns: int
        Lines: int
        Rgba: byte array
    }

let frame (rows: Panel list list) : Frame =
    use pixels = Render.bitmap 1.0 rows

    {
        Columns = pixels.Width
        Lines = pixels.Height
        Rgba = pixels.Bytes
    }

let private croppedTo (columns: int) (whole: Frame) : byte array =
    let lineAt (line: int) =
        Array.sub whole.Rgba (bytesPerPixel * line * whole.Columns) (bytesPerPixel * columns)

    if whole.Columns = columns then
        whole.Rgba
    else
        Array.concat (List.init whole.Lines lineAt)

let encode (frames: Frame array) : byte array =
    // A long title can widen a frame.
    let columns = frames |> Array.map _.Columns |> Array.min

    let milliseconds =
        Math.Clamp(usualLoop / float frames.Length, shortestFrame, longestFrame)

    let timed (each: Frame) =
        GifAnimationFrame(ReadOnlyMemory(croppedTo columns each), TimeSpan.FromMilliseconds milliseconds)

    let options = GifEncodeOptions(LoopCount = 0, Dither = false)
    GifEncoder.EncodeAnimation(Array.map timed frames, columns, frames[0].Lines, bytesPerPixel, options)
