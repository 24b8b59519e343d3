namespace SpaceTimeDsl

/// What the stages before the last had to say of themselves. A result that outlives them repeats it word for word, so
/// that its summary stays true to the run, and to the release, that made it.
[<NoComparison; NoEquality>]
type internal Transcript =
    {
        /// Their keys of the summary.
        Facts: (string * Json) list
        /// How long each took.
        Seconds: (string * float) list
        /// The lines that they print.
        Headline: string list
        Warnings: string list
    }

module internal Transcript =
    [<Literal>]
    let private SecondsDecimals = 4

    let secondsJson (stages: (string * float) list) : Json =
        Json.Object
            [
                for stage, seconds in stages -> stage, Json.Number(System.Math.Round(seconds, SecondsDecimals))
            ]
