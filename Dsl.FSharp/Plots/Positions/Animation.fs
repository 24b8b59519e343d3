/// A panel through time.
module internal SpaceTimeDsl.Animation

/// A GIF with a frame for each time. The frames are drawn side by side.
let gif (execution: Numerics.Execution) (times: float array) (panelAt: Moment -> Panel) : byte array =
    let frames = Array.zeroCreate<Gif.Frame> times.Length

    let drawFrame (_: int) (index: int) =
        frames[index] <- Gif.frame [ [ panelAt (Moment.At times[index]) ] ]

    Numerics.Workers(execution).For(times.Length, drawFrame)
    Gif.encode frames
