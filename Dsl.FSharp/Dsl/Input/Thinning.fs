/// Words that thin and damage data, for speed or to test how robust a result is.
[<AutoOpen>]
module SpaceTimeDsl.Thinning

open SpaceTimeDsl.Prose

type private Core = Numerics.Thinning

/// Keeps a random choice of trajectories, from a seed of your choice.
let takeRandomWith (seed: int) (count: int) (trajectories: Trajectories) : Trajectories =
    trajectories
    |> Trajectories.derive (invariant $"takeRandomWith {seed} {count}") (fun core -> core.TakeRandom(count, seed))

/// Keeps a random choice of trajectories; the same ones every time.
let takeRandom (count: int) (trajectories: Trajectories) : Trajectories = takeRandomWith 0 count trajectories

/// Makes a share of the positions missing, at random from a seed of your choice.
let destroyWith (seed: int) (share: float) (trajectories: Trajectories) : Trajectories =
    trajectories
    |> Trajectories.derive (invariant $"destroyWith {seed} {share}") (fun core -> Core.Destroy(core, share, seed))

/// Makes a share of the positions missing, at random; the same ones every time.
let destroy (share: float) (trajectories: Trajectories) : Trajectories = destroyWith 0 share trajectories

/// Keeps the slices between two times, both included.
let during (first: float) (last: float) (trajectories: Trajectories) : Trajectories =
    trajectories
    |> Trajectories.derive (invariant $"during {first} {last}") (fun core -> Core.During(core, first, last))

/// Keeps the first slice, and every nth after it.
let everyNth (stride: int) (trajectories: Trajectories) : Trajectories =
    trajectories
    |> Trajectories.derive (invariant $"everyNth {stride}") (fun core -> Core.EveryNth(core, stride))

/// Keeps the one slice nearest to a time: a point cloud.
let atTime (time: float) (trajectories: Trajectories) : Trajectories =
    trajectories
    |> Trajectories.derive (invariant $"atTime {time}") (fun core -> core.Subset(times = [ Core.SliceAt(core, time) ]))
