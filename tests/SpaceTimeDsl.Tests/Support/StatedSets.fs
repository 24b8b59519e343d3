/// Found sets that are stated, not searched for, so that tests of their output know every value.
module SpaceTimeDsl.Tests.StatedSets

open System
open SpaceTimeDsl

let private place (centre: float list) (radius: float) =
    Numerics.SetPlace(Array.ofList centre, radius)

let private statedIn (core: Numerics.Trajectories) (labels: int list) (sets: FoundSet list) =
    let searched = findSets (Trajectories.ofCore core)

    let found =
        Numerics.FoundSets(Array.ofList labels, Array.ofList sets, null, core.Description, core.TimeCount)

    FoundSets(searched.Input, searched.Transcript, Numerics.Timed(found, 0.5))

/// The sets of trajectories that stand still, at the times that the description gives.
let stated (description: Numerics.TrajectoryDescription) (labels: int list) (sets: FoundSet list) =
    let still row (_: int) axis = float ((row + 1) * (axis + 2) % 17)
    let times = (present description.Times).Count
    statedIn (Numerics.Trajectories.Create(labels.Length, times, 2, still, description)) labels sets

/// A ring of 40 that is at x = t at each time t, with a radius of 1 + t.
let travellingRing (times: int) =
    let onRing row time axis =
        let angle = Math.Tau * float row / 40.0
        let radius = 1.0 + float time

        if axis = 0 then
            float time + radius * cos angle
        else
            radius * sin angle

    let track =
        Array.init times (fun time -> place [ float time; 0.0 ] (1.0 + float time))

    let ring = FoundSet(Kind = SetKind.Eddy, Size = 40, Radius = 1.0, Track = track)
    statedIn (Numerics.Trajectories.Create(40, times, 2, onRing)) (List.replicate 40 0) [ ring ]

/// An eddy of one member, without a rotation.
let plainEddy (number: int) (score: float) (times: int) =
    FoundSet(
        Number = number,
        Kind = SetKind.Eddy,
        Size = 1,
        Score = score,
        Contrast = 2.0,
        Radius = 1.0,
        Growth = 1.0,
        Survival = 1.0,
        Track = Array.init times (fun time -> place [ float time; float number ] 1.0)
    )

/// On the sphere and over two days: a region, and in it an eddy that cannot be placed on the first day.
let nested =
    let region =
        FoundSet(
            Number = 0,
            Kind = SetKind.Region,
            Size = 5,
            Score = 0.5,
            Contrast = 12.0,
            Radius = 900.0,
            Growth = infinity,
            Survival = 1.0,
            Track = [| place [ 10.0; -30.0 ] 0.0; place [ 11.0; -31.0 ] 1800.0 |]
        )

    let eddy =
        FoundSet(
            Number = 1,
            Kind = SetKind.Eddy,
            Parent = Nullable 0,
            Size = 2,
            Score = 0.875,
            Contrast = 3.5,
            Radius = 80.0,
            DriftSpeed = Nullable 4.25,
            Sense = Nullable RotationSense.Clockwise,
            IsCyclonic = Nullable true,
            RotationPeriod = Nullable 21.5,
            Growth = 1.25,
            Survival = 0.5,
            Track = [| place [ nan; nan ] nan; place [ 12.5; -33.5 ] 80.0 |]
        )

    let description =
        Numerics.TrajectoryDescription(
            Geometry = Geometry.Sphere,
            Times = [| 0.0; 86400.0 |],
            Epoch = Nullable(DateTimeOffset(2008, 1, 1, 0, 0, 0, TimeSpan.Zero))
        )

    lazy (stated description [ 0; 1; 0; -1; 1; 0 ] [ region; eddy ])

/// Too few trajectories for any set.
let none = lazy (findSets (Trajectories.ofArray (Samples.uniform 1 10 3 2)))
