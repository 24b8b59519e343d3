namespace SpaceTimeDsl

open SpaceTimeDsl.Prose

/// A colour per trajectory, and what explains them.
[<NoComparison; NoEquality>]
type internal Colouring =
    {
        /// Negative for a trajectory that is left out.
        Colours: int array
        Explanation: Key
        /// The start of a panel's title.
        Subject: string
        /// What the colours or their key leave out.
        Omissions: string list
    }

module internal Colouring =
    let private leftOut: int = -1

    /// Beyond this many sets the palette repeats itself.
    let private mostSetsInLegend: int = 27

    let byValue (label: string) (low: float, high: float) (stops: int array) (values: float array) : Colouring =
        let colourOf (value: float) =
            Palette.along stops ((value - low) / (high - low))

        let ruler =
            {
                Label = label
                Low = low
                High = high
                Scale = Scale.Linear
            }

        {
            Colours = Array.map colourOf values
            Explanation = Key.ColourBar(ruler, stops)
            Subject = label
            Omissions = []
        }

    let requireSetToHide (setCount: int) (set: int) : unit =
        if set < -1 || set >= setCount then
            raise (InputException(invariant $"There is no set {set} to hide; they are numbered 0 to {setCount - 1}."))

    let private legend (colourOf: int -> int) (labelled: Labelled) : Key =
        let unassigned = labelled.SetOf.Count - Seq.sum labelled.SetSizes

        [
            for set in 0 .. min mostSetsInLegend labelled.SetSizes.Count - 1 do
                invariant $"set {set} ({labelled.SetSizes[set]:N0})", colourOf set
            if unassigned > 0 then
                invariant $"none ({unassigned:N0})", colourOf -1
        ]
        |> List.filter (fun (_, colour) -> colour <> leftOut)
        |> Key.Legend

    /// A sentence on the hidden sets that have members, if there are any.
    let notDrawn (hidden: int list) (labelled: Labelled) : string list =
        let unassigned = labelled.SetOf.Count - Seq.sum labelled.SetSizes

        let trajectories (count: int) =
            counted count "trajectory" "trajectories"

        let parts =
            [
                for set in List.sort (List.distinct hidden) do
                    if set >= 0 then
                        invariant $"set {set} ({trajectories labelled.SetSizes[set]})"
                if List.contains -1 hidden && unassigned > 0 then
                    trajectories unassigned + " in no set"
            ]

        [
            if not parts.IsEmpty then
                "Not drawn: " + String.concat "; " parts + "."
        ]

    /// The palette gives each set's colour, and that of no set for −1.
    let bySet (palette: int -> int) (hidden: int list) (labelled: Labelled) : Colouring =
        let setCount = labelled.SetSizes.Count
        List.iter (requireSetToHide setCount) hidden

        let fromMinusOne =
            [|
                for set in -1 .. setCount - 1 -> if List.contains set hidden then leftOut else palette set
            |]

        let colourOf (set: int) = fromMinusOne[set + 1]

        {
            Colours = Array.init labelled.SetOf.Count (fun row -> colourOf labelled.SetOf[row])
            Explanation = legend colourOf labelled
            Subject = counted setCount "coherent set" "coherent sets"
            Omissions =
                [
                    yield! notDrawn hidden labelled
                    if setCount > mostSetsInLegend then
                        invariant $"The key has the {mostSetsInLegend} largest sets; the others repeat their colours."
                ]
        }
