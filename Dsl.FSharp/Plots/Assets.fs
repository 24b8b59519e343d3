/// The files that are built into this library.
module internal SpaceTimeDsl.Assets

open System.IO
open System.Reflection

let stream (name: string) : Stream =
    nonNull (Assembly.GetExecutingAssembly().GetManifestResourceStream name)

let text (name: string) : string =
    use reader = new StreamReader(stream name)
    reader.ReadToEnd()
