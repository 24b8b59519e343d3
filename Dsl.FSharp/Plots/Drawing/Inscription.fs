namespace SpaceTimeDsl

/// A text in its place, in points.
type internal Inscription =
    {
        Words: string
        AtX: float
        /// The middle of the line.
        AtY: float
        FontSize: float
        /// The share of the text that lies before its place.
        Anchor: float
        /// Turned text reads upwards, and is centred.
        IsTurned: bool
        /// A white edge keeps it legible over a picture.
        HasHalo: bool
    }

/// Measures texts, so that they can be kept apart and within the page.
module internal Inscription =
    /// The size of ticks, keys and notes.
    let smallText: float = 11.0

    /// The size of titles and the names of axes.
    let normalText: float = 12.5

    let private numberText: float = 10.0

    /// Texts that are nearer than this read as one.
    let private leastGap: float = 3.0

    let centred (size: float) (x: float, y: float) (words: string) : Inscription =
        {
            Words = words
            AtX = x
            AtY = y
            FontSize = size
            Anchor = 0.5
            IsTurned = false
            HasHalo = false
        }

    let startingAt (size: float) (place: float * float) (words: string) : Inscription =
        { centred size place words with
            Anchor = 0.0
        }

    /// The number of something in a picture.
    let number (place: float * float) (words: string) : Inscription =
        { centred numberText place words with
            HasHalo = true
        }

    /// The rectangle that its capitals and digits fill.
    let box (text: Inscription) : Area =
        let length = Pen.Width(text.Words, text.FontSize)
        let thickness = 0.8 * text.FontSize
        let width = if text.IsTurned then thickness else length
        let height = if text.IsTurned then length else thickness

        {
            Left = text.AtX - text.Anchor * width
            Top = text.AtY - height / 2.0
            Width = width
            Height = height
        }

    let boxesCollide (one: Area) (other: Area) : bool =
        one.Left < other.Left + other.Width + leastGap
        && other.Left < one.Left + one.Width + leastGap
        && one.Top < other.Top + other.Height + leastGap
        && other.Top < one.Top + one.Height + leastGap

    let collide (one: Inscription) (other: Inscription) : bool = boxesCollide (box one) (box other)

    /// Every item, or every second, or third: as many as leave their texts apart.
    let spacedOut (textOf: 'T -> Inscription) (items: 'T list) : 'T list =
        let every (stride: int) =
            List.chunkBySize stride items |> List.map List.head

        let areApart (kept: 'T list) =
            kept |> List.map textOf |> List.pairwise |> List.exists ((<||) collide) |> not

        Seq.initInfinite (fun skipped -> every (skipped + 1)) |> Seq.find areApart

    /// Ends in dots if it had to be cut to a width.
    let shortened (size: float) (width: float) (words: string) : string =
        let cutTo (length: int) =
            words.Substring(0, length).TrimEnd() + "..."

        if Pen.Width(words, size) <= width then
            words
        else
            seq { 1 .. words.Length }
            |> Seq.takeWhile (fun length -> Pen.Width(cutTo length, size) <= width)
            |> Seq.length
            |> cutTo

    /// A paragraph as lines of at most a width.
    let wrapped (size: float) (width: float) (paragraph: string) : string list =
        let withWord (lines: string list) (word: string) =
            match lines with
            | last :: earlier when Pen.Width(last + " " + word, size) <= width -> (last + " " + word) :: earlier
            | _ -> word :: lines

        paragraph.Split(' ', System.StringSplitOptions.RemoveEmptyEntries)
        |> Array.fold withWord []
        |> List.rev
