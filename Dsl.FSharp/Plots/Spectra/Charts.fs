/// Panels of spectra.
module internal SpaceTimeDsl.Charts

open SpaceTimeDsl.Prose

let private highlight: int = 0xFBE3B0
let private shading: int = 0xEEEEEE

/// Against ε, the eigenvalues up to this number are drawn.
let private mostEigenvalues: int = 9

let private curve (xs: float array) (ys: float array) (colour: int) : Layer list =
    [
        Layer.Line(xs, ys, colour, 1.4)
        Layer.Markers(xs, ys, Array.create xs.Length colour, 3.2)
    ]

/// Values against their numbers, from 1.
let private numberedCurve (values: float seq) (colour: int) : Layer list =
    let ys = Array.ofSeq values
    curve (Array.init ys.Length (fun index -> float (index + 1))) ys colour

let private numberRuler (most: int) : Ruler =
    Ruler.around "number n" Scale.Whole 0.0 [| 0.5; float most + 0.5 |]

let private eigenvalueRuler (values: float seq) : Ruler =
    Ruler.around "eigenvalue of L = (Q − I)/ε" Scale.Linear 0.07 [| 0.0; yield! values |]

let private mostSolved (sweep: Sweep) : int =
    sweep.Points |> Seq.map _.GeneratorEigenvalues.Count |> Seq.max

/// The eigenvalues of L, with the candidate gaps shaded.
let spectrum (solved: Spectrum) : Panel =
    let values = solved.GeneratorEigenvalues
    let y = eigenvalueRuler values
    let nearBottom = y.Low + 0.04 * Ruler.extent y

    let gaps =
        [
            for gap in solved.Gap.Candidates do
                let middle = float gap.Count + 0.5
                Layer.Band(middle - 0.3, middle + 0.3, (if gap.IsClear then highlight else shading))

                if System.Double.IsFinite gap.Ratio then
                    Layer.Text(middle, nearBottom, invariant $"×{gap.Ratio:g2}")
        ]

    let verdict =
        if solved.Gap.IsClear then
            invariant $"gap after {solved.Gap.Count}"
        else
            "no clear gap"

    { Panel.chart (numberRuler values.Count) y with
        Title = invariant $"Spectrum at ε = {Ticks.number solved.Core.Eps}: {verdict}"
        Layers = gaps @ numberedCurve values (Palette.ofSet 2)
    }

/// As in the paper: a curve of eigenvalues for each ε.
let spectra (sweep: Sweep) : Panel =
    let colourOf (index: int) =
        Palette.along Palette.sequentialStops (float (index + 1) / float sweep.Points.Count)

    let coloured =
        [ for index, point in Seq.indexed sweep.Points -> point, colourOf index ]

    let y = eigenvalueRuler (sweep.Points |> Seq.collect _.GeneratorEigenvalues)

    { Panel.chart (numberRuler (mostSolved sweep)) y with
        Title = "Spectra"
        Layers =
            coloured
            |> List.collect (fun (point, colour) -> numberedCurve point.GeneratorEigenvalues colour)
        Key = Key.Legend [ for point, colour in coloured -> "ε = " + Ticks.number point.Eps, colour ]
    }

/// Each eigenvalue against ε, but for a first that is always 0, with the densities of 1–5% shaded.
let againstEps (sweep: Sweep) : Panel =
    let epsilons = [| for point in sweep.Points -> point.Eps |]

    let firstVaries =
        sweep.Points
        |> Seq.exists (fun point -> Seq.exists ((<>) 0.0) (Seq.truncate 1 point.GeneratorEigenvalues))

    let first = if firstVaries then 1 else 2
    let numbers = [ first .. min mostEigenvalues (mostSolved sweep) ]
    let colourOf (number: int) = Palette.ofSet (number - first)

    let valuesOf (number: int) =
        [|
            for point in sweep.Points -> Seq.tryItem (number - 1) point.GeneratorEigenvalues |> Option.defaultValue nan
        |]

    let curves =
        numbers
        |> List.collect (fun number -> curve epsilons (valuesOf number) (colourOf number))

    let title, band =
        match sweep.EpsInDensityRange with
        | [] -> "Eigenvalues against ε", []
        | sparse ->
            "Eigenvalues against ε (shaded: density of 1–5%)",
            [ Layer.Band(List.min sparse / 1.08, List.max sparse * 1.08, shading) ]

    let x = Ruler.around "ε" Scale.Logarithmic 0.06 epsilons

    { Panel.chart x (eigenvalueRuler (Seq.collect valuesOf numbers)) with
        Title = title
        Layers = band @ curves
        Key = Key.Legend [ for number in numbers -> invariant $"n = {number}", colourOf number ]
    }
