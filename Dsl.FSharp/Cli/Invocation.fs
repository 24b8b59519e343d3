namespace SpaceTimeDsl.Cli

open SpaceTimeDsl.Numerics
open SpaceTimeDsl

/// What followed a command's name.
[<NoComparison; NoEquality>]
type internal Invocation =
    {
        /// As typed.
        Words: string list
        Flags: Flag list
        /// From those flags that stand for settings.
        Assignments: Assignment list
    }

/// The values of the flags that are not settings, with errors that say what is allowed.
module internal Invocation =
    let parse (syntax: CommandLine.Syntax) (words: string list) : Invocation =
        let flags = CommandLine.parse syntax words

        let assignment (flag: Flag) =
            match flag.Meaning with
            | Assigns(setting, values) -> Some(setting.Parse(Array.ofList values))
            | Argument _ -> None

        {
            Words = words
            Flags = flags
            Assignments = List.choose assignment flags
        }

    let has (flag: Flag) (invocation: Invocation) : bool = List.contains flag invocation.Flags

    let choice (flag: string) (choices: (string * 'T) list) (word: string) : 'T =
        let form =
            ChoiceForm [| for name, value in choices -> ChoiceForm.Named(name, nonNull (box value)) |]

        unbox (form.Parse(flag, [| word |]))

    let inputs (invocation: Invocation) : string list =
        invocation.Flags
        |> List.collect (function
            | Flag.Inputs names -> names
            | _ -> [])

    let destination (invocation: Invocation) : string option =
        invocation.Flags
        |> List.tryPick (function
            | Flag.Out path -> Some path
            | _ -> None)

    /// The values of --eps; none for auto.
    let scales (invocation: Invocation) : float list =
        let given =
            invocation.Flags
            |> List.collect (function
                | Flag.Eps [] -> raise (InputException "--eps needs a value: a number, or auto.")
                | Flag.Eps [ "auto" ] -> []
                | Flag.Eps words -> [ for word in words -> NumberForm.ParseWord("--eps", word) ]
                | _ -> [])

        List.iter DiffusionOptions.RequireUsable given
        given

    let radiusKm (invocation: Invocation) : float option =
        invocation.Flags
        |> List.tryPick (function
            | Flag.RadiusKm word -> Some(NumberForm.ParseWord("--radius-km", word))
            | _ -> None)

    /// The value of --clusters; none for auto.
    let count (invocation: Invocation) : int option =
        invocation.Flags
        |> List.tryPick (function
            | Flag.Clusters word when word <> "auto" ->
                let sets = WholeForm.ParseWord("--clusters", word)
                Numerics.CoherentSets.RequireCount(sets, System.Int32.MaxValue)
                Some sets
            | _ -> None)

    let exports (invocation: Invocation) : SaveOption list =
        let formats =
            [ "netcdf", ExportNetCdf; "npy", ExportNpy; "mtx", ExportMatrixMarket ]

        invocation.Flags
        |> List.collect (function
            | Flag.Export [] -> raise (InputException "--export needs a format: netcdf, npy or mtx.")
            | Flag.Export names -> List.map (choice "--export" formats) names
            | _ -> [])

    /// The words as typed, less some flags and their values.
    let wordsWithout (left: string list) (invocation: Invocation) : string list =
        let mutable isKept = true
        let kept = ResizeArray()

        for word in invocation.Words do
            if word.StartsWith("--", System.StringComparison.Ordinal) then
                isKept <- not (List.contains (Array.head (word.Split '=')) left)

            if isKept then
                kept.Add word

        List.ofSeq kept
