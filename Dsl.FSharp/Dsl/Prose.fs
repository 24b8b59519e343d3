/// Numbers and lists in sentences, the same in every locale.
module internal SpaceTimeDsl.Prose

open System
open System.Globalization

let invariant (text: FormattableString) : string =
    text.ToString CultureInfo.InvariantCulture

let counted (count: int) (one: string) (many: string) : string =
    invariant $"{count:N0} {if count = 1 then one else many}"

let lines (parts: string list) : string = String.Join(Environment.NewLine, parts)

/// What a stage prints: its facts, then its warnings.
let described (facts: string list) (warnings: string list) : string =
    lines (facts @ [ for warning in warnings -> "warning: " + warning ])
