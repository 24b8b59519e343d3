module SpaceTimeDsl.Tests.LetteringTests

open System
open Expecto
open SpaceTimeDsl

/// No text leaves the page, and no two overlap.
let private expectLegible (rows: Panel list list) =
    let page = Page.arrange rows

    let texts =
        [ for text in Lettering.ofPage page -> text.Words, Inscription.box text ]

    for index, (words, box) in List.indexed texts do
        let right, bottom = box.Left + box.Width, box.Top + box.Height
        Expect.isTrue (box.Left >= 0.0 && right <= page.PageWidth) $"'%s{words}' is within the width"
        Expect.isTrue (box.Top >= 0.0 && bottom <= page.PageHeight) $"'%s{words}' is within the height"

        for otherWords, other in List.take index texts do
            let sharesColumns = other.Left < right && box.Left < other.Left + other.Width
            let sharesLines = other.Top < bottom && box.Top < other.Top + other.Height
            Expect.isFalse (sharesColumns && sharesLines) $"'%s{words}' lies on '%s{otherWords}'"

let private ruler name low high =
    Ruler.around name Scale.Linear 0.0 [| low; high |]

let private longName = String.replicate 12 "Position in micrometres "

/// A thin slab in which nearly all the trajectories are in one set.
let private slab (count: int) =
    let random = Random 1
    let sides = [| 900.0; 700.0; 60.0 |]

    {
        Slices =
            Array3D.init count 2 3 (fun _ _ axis -> sides[axis] * random.NextDouble())
            |> Scenes.on Geometry.Euclidean
        SetOf = Array.init count (fun row -> if row < 12 then 1 + row % 2 else 0)
        SetSizes = [| count - 12; 6; 6 |]
    }

let private usualPanel (labelled: Labelled) =
    let colouring =
        Colouring.bySet Palette.ofSet (Overview.hiddenSets labelled) labelled

    Scatter.panel (Positions.scene Look.usual.Viewpoint labelled.Slices) labelled.Slices colouring Moment.First

let private caption (panel: Panel) =
    (Page.arrange [ [ panel ] ]).Caption |> List.map _.Words |> String.concat " "

[<Tests>]
let tests =
    testList
        "Figures' texts"
        [
            test "fit around boxes of any shape, from any side" {
                let shapes =
                    [
                        [ 900.0; 700.0; 60.0 ]
                        [ 1.0; 1.0; 1.0 ]
                        [ 1e-3; 5.0; 5.0 ]
                        [ 2e5; 3e4; 9e6 ]
                    ]

                for sides, viewpoint in List.allPairs shapes [ -55.0, 25.0; 10.0, 5.0; 140.0, 80.0; 0.0, 0.0 ] do
                    let names = [ "Position X"; longName; "Position Z" ]
                    let box = List.map2 (fun name side -> ruler name 0.0 side) names sides
                    let scene = SpaceScene.toScale viewpoint (Array.ofList box)
                    let key = Key.Legend [ for set in 0..26 -> $"set %d{set}", 0 ]
                    expectLegible [ [ Scene.filled scene "Title" key [] ] ]
            }

            test "fit around flat panels with long names, ticks and notes" {
                let x = ruler longName 4_500_000.001 4_500_000.009

                for height in [ 0.002; 0.04 ] do
                    let panel = Panel.withAspect 1.0 x (ruler longName 0.0 height)
                    expectLegible [ [ panel; Scene.noted [ longName ] panel ] ]
            }

            test "show a large set in space if the others can be seen through it" {
                let panel = usualPanel (slab 212)

                let drawn =
                    panel.Layers
                    |> List.sumBy (function
                        | Layer.Cloud(xs, _, _, _) -> xs.Length
                        | _ -> 0)

                Expect.equal drawn 212 "dots"
                Expect.equal (caption panel) "" "nothing is left out"
                expectLegible [ [ panel ] ]
            }

            test "say what is left out" {
                expectMentions [ "Not drawn: set 0 (4,988 trajectories)." ] (caption (usualPanel (slab 5000)))

                let many =
                    {
                        Slices = Scenes.on Geometry.Euclidean (Samples.uniform 1 60 2 5)
                        SetOf = Array.init 60 (fun row -> row / 2)
                        SetSizes = Array.create 30 2
                    }

                expectMentions [ "first 3 of 5 coordinates"; "27 largest sets" ] (caption (usualPanel many))
            }
        ]
