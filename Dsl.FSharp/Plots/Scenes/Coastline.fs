/// Natural Earth's coastline.
module internal SpaceTimeDsl.Coastline

open System

/// A line of the file holds steps in longitude and latitude by turns, in hundredths of a degree.
let private strokeOf (line: string) : float array * float array =
    let steps = line.Split ' ' |> Array.map int

    let along (axis: int) =
        Array.init (steps.Length / 2) (fun i -> steps[2 * i + axis])
        |> Array.scan (+) 0
        |> Array.tail
        |> Array.map (fun hundredths -> float hundredths / 100.0)

    along 0, along 1

let text () : string = Assets.text "coastline.txt"

/// Each as longitudes and latitudes in degrees.
let strokes: Lazy<(float array * float array) array> =
    lazy
        (text().Split('\n', StringSplitOptions.RemoveEmptyEntries)
         |> Array.filter (fun line -> not (line.StartsWith '#'))
         |> Array.map strokeOf)
