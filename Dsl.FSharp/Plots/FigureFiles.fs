/// Writes figures to files, each whole or not at all.
module internal SpaceTimeDsl.FigureFiles

open System.IO
open SpaceTimeDsl.Formats

/// A file's name, and how to make what it holds.
type Pending = string * (unit -> byte array)

let write (path: string) (bytes: byte array) : unit =
    let folder =
        match Path.GetDirectoryName path with
        | null
        | "" -> "."
        | named -> named

    use output = new StagedOutput(folder)
    output.Write(nonNull (Path.GetFileName path), fun stream -> stream.Write bytes)
    output.Commit []

/// A figure as PNG and as SVG. It is made once, when the first of them is.
let inBothFormats (name: string, make: unit -> Figure) : Pending list =
    let figure = lazy (make ())

    [
        name + ".png", (fun () -> Render.png figure.Value.Rows)
        name + ".svg", (fun () -> Render.svg figure.Value.Rows)
    ]

/// Makes files side by side, and stages them in order.
let stage (folder: ResultFolder) (execution: Numerics.Execution) (files: Pending list) : unit =
    let names, makers = List.unzip files
    let contents = Array.zeroCreate<byte array> files.Length
    Numerics.Workers(execution).For(files.Length, fun _ index -> contents[index] <- makers[index]())

    for name, bytes in Seq.zip names contents do
        folder.Output.Write(name, fun stream -> stream.Write bytes)
