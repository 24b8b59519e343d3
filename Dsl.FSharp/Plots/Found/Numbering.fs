/// Puts numbers on or beside things in a panel, where they cover neither each other nor the other things.
module internal SpaceTimeDsl.Numbering

open System

/// More numbers than this would hide the picture.
let mostNumbers: int = 60

/// In points, between a number and a rim or the frame.
let private gap: float = 2.5

/// Something roughly round. Its place and radius are in points, from the panel's top left.
type Disc =
    {
        Name: string
        Place: float * float
        Reach: float
        /// How far its middle is from its nearest edge.
        Clearance: float
    }

/// Above first, then round the compass.
let private directions: (float * float) list =
    [
        0.0, -1.0
        1.0, 0.0
        -1.0, 0.0
        0.0, 1.0
        0.7, -0.7
        -0.7, -0.7
        0.7, 0.7
        -0.7, 0.7
    ]

/// In the middle if it leaves the disc's colour to be seen, and otherwise touching its rim.
let private candidates (panel: Panel) (disc: Disc) : Inscription list =
    let x, y = disc.Place
    let inMiddle = Inscription.number disc.Place disc.Name
    let box = Inscription.box inMiddle
    let rim = disc.Reach + gap

    [
        if Double.Hypot(box.Width, box.Height) < 2.0 * disc.Clearance then
            // A disc that the frame cuts has its number in the part that is seen.
            { inMiddle with
                AtX = Math.Clamp(x, box.Width / 2.0 + gap, panel.Width - box.Width / 2.0 - gap)
                AtY = Math.Clamp(y, box.Height / 2.0 + gap, panel.Height - box.Height / 2.0 - gap)
            }
        for across, down in directions do
            Inscription.number (x + across * (rim + box.Width / 2.0), y + down * (rim + box.Height / 2.0)) disc.Name
    ]

let private covers (box: Area) (disc: Disc) : bool =
    let x, y = disc.Place
    let nearestX = Math.Clamp(x, box.Left, box.Left + box.Width)
    let nearestY = Math.Clamp(y, box.Top, box.Top + box.Height)
    Double.Hypot(x - nearestX, y - nearestY) < disc.Reach

let private isWithin (panel: Panel) (box: Area) : bool =
    box.Left >= 1.0
    && box.Top >= 1.0
    && box.Left + box.Width <= panel.Width - 1.0
    && box.Top + box.Height <= panel.Height - 1.0

/// The earlier discs have first choice, and one that finds no room goes without. In a flat view a number never lies on
/// another disc; in space discs lie behind one another, so it may.
let place (panel: Panel) (discs: Disc list) : Layer list =
    let withNumber (placed: (Inscription * Area) list) (disc: Disc) =
        let hasRoom (_: Inscription, box: Area) =
            isWithin panel box
            && not (List.exists (snd >> Inscription.boxesCollide box) placed)

        let isClear (_: Inscription, box: Area) =
            not (
                panel.IsFramed
                && discs |> List.exists (fun other -> other.Name <> disc.Name && covers box other)
            )

        if placed.Length = mostNumbers then
            placed
        else
            let roomy =
                candidates panel disc
                |> List.map (fun text -> text, Inscription.box text)
                |> List.filter hasRoom

            Option.toList (List.tryFind isClear roomy) @ placed

    [
        for text, _ in List.rev (List.fold withNumber [] discs) do
            let x = panel.X.Low + Ruler.extent panel.X * text.AtX / panel.Width
            let y = panel.Y.High - Ruler.extent panel.Y * text.AtY / panel.Height
            Layer.Number(x, y, text.Words)
    ]
