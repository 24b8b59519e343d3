module SpaceTimeDsl.Tests.FoundFigureTests

open System
open System.IO
open Expecto
open SkiaSharp
open SpaceTimeDsl

let private findIn (geometry: Geometry) (positions: float[,,]) =
    Trajectories.ofArray positions |> withGeometry geometry |> findSets

let private planted = lazy (Scenes.stirred 2000 14 Scenes.three)

let private inPlane = lazy (findIn Geometry.Euclidean planted.Value.Positions)

/// The planted square, carried along x by so much in each step, in a box that wraps.
let private carried (step: float) =
    planted.Value.Positions
    |> Scenes.mapped (fun time point -> [| (point[0] + step * float time) % 1.0; point[1] |])
    |> findIn (Geometry.Periodic [| 1.0; 0.0 |])

let private panelsOf (figure: Figure) = List.concat figure.Rows

let private notesOf (figure: Figure) =
    panelsOf figure |> List.collect _.Notes |> String.concat " "

let private numbersIn (layers: Layer list) =
    [
        for layer in layers do
            match layer with
            | Layer.Number(x, y, text) -> text, x, y
            | _ -> ()
    ]

/// Outlines and tracks, without the coasts.
let private linesIn (panel: Panel) =
    [
        for layer in panel.Layers do
            match layer with
            | Layer.Line(xs, ys, _, width) when width > 0.7 -> xs, ys
            | _ -> ()
    ]

let private longestStep (panel: Panel) =
    linesIn panel
    |> List.collect (fst >> Array.pairwise >> List.ofArray)
    |> List.map (fun (before, after) -> abs (after - before))
    |> List.max

/// The colour that is drawn at a place in the data.
let private colourAt (panel: Panel) (x: float, y: float) =
    let area = snd (Page.arrange [ [ panel ] ]).Placed.Head
    use pixels = Render.bitmap 1.0 [ [ panel ] ]
    pixels.GetPixel(int (Page.across area panel.X x), int (Page.down area panel.Y y))

let private colourfulness (colour: SKColor) =
    let channels = List.map int [ colour.Red; colour.Green; colour.Blue ]
    List.max channels - List.min channels

[<Tests>]
let tests =
    testList
        "Figures of found sets"
        [
            test "show each eddy in colour, with its outline, number and track, on grey" {
                let first, last =
                    match panelsOf (Plot.found [] inPlane.Value) with
                    | [ first; last ] -> first, last
                    | _ -> failtest "Expected two panels."

                Expect.equal [ first.Title; last.Title ] [ "3 eddies at t = 0"; "3 eddies at t = 13" ] "titles"
                Expect.equal (colourfulness (colourAt first (0.1, 0.9))) 0 "the background"

                for vortex, (text, x, y) in List.zip Scenes.three (numbersIn first.Layers) do
                    expectAllNear 0.025 vortex.Centre [ x; y ]
                    let inside = colourAt first (x + 0.5 * vortex.Radius, y)
                    Expect.isGreaterThan (colourfulness inside) 80 $"eddy %s{text}"

                for vortex, (xs, ys) in List.zip Scenes.three (linesIn first) do
                    let distances =
                        Array.map2 (fun x y -> Double.Hypot(x - vortex.Centre[0], y - vortex.Centre[1])) xs ys

                    expectNear 0.025 vortex.Radius (Array.average distances)

                // The outlines come first, then the tracks. The first vortex drifts.
                let xs, ys = (linesIn last)[3]
                expectAllNear 0.02 [ 13.0 * 0.004; 13.0 * 0.003 ] [ xs[13] - xs[0]; ys[13] - ys[0] ]
            }

            test "tell cyclones from anticyclones, and draw no streak at the date line" {
                let found =
                    planted.Value.Positions
                    |> Scenes.mapped (fun _ point ->
                        [| (357.5 + 10.0 * point[0]) % 360.0 - 180.0; 10.0 * point[1] - 20.0 |])
                    |> findIn Geometry.Sphere

                let panel = List.last (panelsOf (Plot.found [] found))

                // In the south it is the clockwise vortex that is a cyclone.
                let cyclone, anticyclone =
                    colourAt panel (185.4, -17.0), colourAt panel (183.5, -12.4)

                Expect.isTrue (cyclone.Blue > cyclone.Red && anticyclone.Red > anticyclone.Blue) "blue and red"
                expectMentions [ "anticyclonic (2)"; "\"cyclonic (1)" ] $"%A{panel.Key}"
                Expect.isLessThan (longestStep panel) 1.0 "degrees"
                Expect.isGreaterThan (panel.Layers.Length) ((linesIn panel).Length + 20) "Fiji's coasts"
            }

            test "carry tracks through a seam, and shorten those that go right round" {
                for step, isShortened in [ 0.05, false; 0.09, true ] do
                    let figure = Plot.found [ AtTime 13.0 ] (carried step)
                    Expect.isLessThan (longestStep (panelsOf figure).Head) 0.11 "the longest step"
                    Expect.equal ((notesOf figure).Contains "fifth of a turn") isShortened "the caption"
            }

            test "are not widened by a few far-flung trajectories, and say so" {
                let strays =
                    List.filter (fun row -> planted.Value.Truth[row] < 0) [ 0..99 ] |> List.take 10

                let figure =
                    planted.Value.Positions
                    |> Array3D.mapi (fun row time _ value ->
                        if List.contains row strays then
                            value + 50.0 * float time
                        else
                            value)
                    |> findIn Geometry.Euclidean
                    |> Plot.found []

                expectNear 0.05 1.0 (Ruler.extent (panelsOf figure).Head.X)
                expectMentions [ "t = 13, 0.5% of the positions lie outside" ] (notesOf figure)
            }

            test "number hundreds of eddies only where there is room" {
                let random = Random 1
                let unit = Ruler.around "" Scale.Linear 0.0 [| 0.0; 1.0 |]
                let panel = Panel.chart unit unit

                let discs: Numbering.Disc list =
                    List.init 400 (fun number ->
                        {
                            Name = string number
                            Place = panel.Width * random.NextDouble(), panel.Height * random.NextDouble()
                            Reach = 3.0
                            Clearance = 3.0
                        })

                let placed =
                    [
                        for text, x, y in numbersIn (Numbering.place panel discs) ->
                            int text, panel.Width * x, panel.Height * (1.0 - y)
                    ]

                Expect.equal placed.Length 60 "numbers"

                for number, x, y in placed do
                    let ownX, ownY = discs[number].Place
                    Expect.isLessThan (Double.Hypot(x - ownX, y - ownY)) 17.0 "beside its eddy"

                    let isNear (_, otherX, otherY) =
                        abs (otherX - x) < 9.0 && abs (otherY - y) < 10.0

                    Expect.hasLength (List.filter isNear placed) 1 "alone"
            }

            test "draw every member of every eddy in space" {
                let balls =
                    [
                        Scenes.vortex [ 0.3; 0.3; 0.5 ] 0.25 0.6
                        Scenes.vortex [ 0.73; 0.73; 0.5 ] 0.22 -0.5
                    ]

                let found = findIn Geometry.Euclidean (Scenes.stirred 4000 12 balls).Positions
                let figure = Plot.found [ AtTime 0.0 ] found
                let layers = (panelsOf figure).Head.Layers

                let clouds =
                    layers
                    |> List.choose (function
                        | Layer.Cloud(xs, _, _, _) -> Some xs.Length
                        | _ -> None)

                Expect.equal (List.last clouds) (Seq.sum found.Sizes) "the dots in front"
                Expect.equal [ for text, _, _ in numbersIn layers -> text ] [ "0"; "1" ] "numbers"
                expectMentions [ "thinned" ] (notesOf figure)
            }

            test "are grey without sets, and give the reason" {
                let found = findIn Geometry.Euclidean (Samples.uniform 1 400 6 2)
                let figure = Plot.found [] found
                expectMentions [ "No coherent sets" ] figure.Description
                expectMentions [ found.Absence.Value.Explanation ] (notesOf figure)
                use pixels = Render.bitmap 1.0 figure.Rows
                Expect.equal (pixels.Pixels |> Array.map colourfulness |> Array.max) 0 "no colour"
            }

            test "say what is hidden, and refuse the options of other figures" {
                let figure = Plot.found [ Hide 1; AtTime 0.0 ] inPlane.Value
                expectMentions [ "Not drawn: set 1" ] (notesOf figure)

                Expect.equal
                    [ for text, _, _ in numbersIn (panelsOf figure).Head.Layers -> text ]
                    [ "0"; "2" ]
                    "numbers"

                expectRefusal [ "no set 3" ] (fun () -> Plot.found [ Hide 3 ] inPlane.Value)
                expectRefusal [ "ColourByXi" ] (fun () -> Plot.found [ ColourByXi 2 ] inPlane.Value)
            }

            test "are the same from a saved result that keeps only some times" {
                use scratch = new Scratch()

                let found =
                    findIn Geometry.Euclidean (Scenes.stirred 900 70 [ Scenes.three.Head ]).Positions

                FoundSets.save (scratch.Path "saved") found
                let reopened = FoundSets.load (scratch.Path "saved")
                Expect.isLessThan reopened.Trajectories.TimeCount 70 "times"

                let lastNumbers (sets: FoundSets) =
                    [
                        for _, x, y in numbersIn (List.last (panelsOf (Plot.found [] sets))).Layers do
                            yield! [ x; y ]
                    ]

                expectAllNear 0.03 [ 0.22 + 69.0 * 0.004; 0.25 + 69.0 * 0.003 ] (lastNumbers reopened)
                Plot.animateFound [ Between(0.0, 3.0) ] (scratch.Path "sets.gif") found
                use gif = SKCodec.Create(scratch.Path "sets.gif")
                Expect.equal gif.FrameCount 4 "frames"
            }

            for count, times, dimensions in [ 2, 1, 1; 3, 2, 2; 40, 3, 1; 40, 2, 5 ] do
                test $"and their report come of %d{count} × %d{times} × %d{dimensions} positions" {
                    use scratch = new Scratch()

                    findIn Geometry.Euclidean (Samples.uniform 1 count times dimensions)
                    |> FoundSets.saveReport scratch.Root

                    Expect.containsAll (scratch.Listing "") [ "sets.png"; "sets.svg"; "labels.csv" ] "files"
                    expectMentions [ "No coherent sets" ] (File.ReadAllText(scratch.Path "report.html"))
                }

            test "keep all of each small eddy when the report thins" {
                let labelled =
                    {
                        Slices = Scenes.on Geometry.Euclidean (Samples.uniform 1 2 1 1)
                        SetOf = Array.init 400_000 (fun row -> if row < 12_000 then row / 30 else -1)
                        SetSizes = Array.create 400 30
                    }

                let rows = ReportData.shownRows FoundReport.quota labelled
                Expect.equal rows.Length 40_000 "rows"
                Expect.equal rows[..11_999] [| 0..11_999 |] "the eddies' rows"
            }
        ]
