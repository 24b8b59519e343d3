/// Where an axis has its ticks, and what they say.
module internal SpaceTimeDsl.Ticks

open System
open System.Globalization
open SpaceTimeDsl.Prose

let private pointsPerTick: float = 62.0

/// With a true minus sign, and a power of ten only for very large and very small numbers.
let number (value: float) : string =
    // Twelve digits drop the rounding noise, and adding 0 turns −0 into 0.
    let tidy = float (invariant $"{value:g12}") + 0.0
    let isModerate = tidy = 0.0 || (abs tidy >= 1e-4 && abs tidy < 1e7)

    let isPlain =
        isModerate || (abs tidy < 1e12 && float (invariant $"{tidy:g3}") <> tidy)

    let format = if isPlain then "0.###############" else "0.###########e0"
    tidy.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−')

let private degrees (positive: string) (negative: string) (value: float) : string =
    let hemisphere =
        if abs value < 1e-9 || abs value = 180.0 then ""
        elif value > 0.0 then positive
        else negative

    number (abs value) + "°" + hemisphere

let private multiples (step: float) (ruler: Ruler) : float list =
    let first = ceil (ruler.Low / step - 1e-9)
    let last = floor (ruler.High / step + 1e-9)
    List.init (int (last - first) + 1) (fun i -> (first + float i) * step)

/// The least of 1, 2 and 5 times a power of ten that is long enough.
let private roundStep (least: float) : float =
    let decade = 10.0 ** floor (log10 least)
    let isEnough (factor: float) = factor * decade >= least * 0.999
    decade * List.find isEnough [ 1.0; 2.0; 5.0; 10.0 ]

/// Fewer than three ticks would not show the scale, so they may come closer than the least step.
let private linear (leastStep: float) (ruler: Ruler) : float list =
    [ leastStep; leastStep / 2.0; leastStep / 2.5 ]
    |> List.map (fun step -> multiples (roundStep step) ruler)
    |> List.reduce (fun coarse finer -> if coarse.Length >= 3 then coarse else finer)

let private angular (leastStep: float) (ruler: Ruler) : float list =
    let step =
        if leastStep > 10.0 then
            List.find (fun wide -> wide >= leastStep) [ 15.0; 30.0; 60.0; 90.0; 180.0; 360.0 ]
        else
            roundStep leastStep

    multiples step ruler

/// At 1, 2 and 5 in each decade if those fit, and otherwise at powers of ten. A short range has even steps.
let private logarithmic (leastStep: float) (mostTicks: float) (ruler: Ruler) : float list =
    let powers = [ floor (log10 ruler.Low) .. ceil (log10 ruler.High) ]

    let isWithin (value: float) =
        value >= ruler.Low && value <= ruler.High

    let fine =
        List.allPairs powers [ 1.0; 2.0; 5.0 ]
        |> List.map (fun (power, factor) -> factor * 10.0 ** power)
        |> List.filter isWithin

    if fine.Length < 2 then
        multiples (roundStep leastStep) ruler
    elif float fine.Length <= mostTicks then
        fine
    else
        let stride = ceil (float powers.Length / mostTicks)

        powers
        |> List.filter (fun power -> power % stride = 0.0)
        |> List.map (fun power -> 10.0 ** power)
        |> List.filter isWithin

let private label (scale: Scale) (value: float) : string =
    match scale with
    | Scale.Latitude -> degrees "N" "S" value
    | Scale.Longitude -> degrees "E" "W" (Math.IEEERemainder(value, 360.0))
    | _ -> number value

/// Ticks for a ruler of a length in points.
let along (ruler: Ruler) (length: float) : (float * string) list =
    let mostSteps = max 2.5 (length / pointsPerTick)
    let leastStep = Ruler.extent ruler / mostSteps

    let values =
        match ruler.Scale with
        | Scale.Linear -> linear leastStep ruler
        | Scale.Whole -> multiples (roundStep (max 1.0 (leastStep / 2.5))) ruler
        | Scale.Latitude
        | Scale.Longitude -> angular leastStep ruler
        | Scale.Logarithmic -> logarithmic leastStep (mostSteps + 2.0) ruler

    [ for value in values -> value, label ruler.Scale value ]
