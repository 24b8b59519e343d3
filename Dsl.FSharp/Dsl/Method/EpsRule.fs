namespace SpaceTimeDsl

open System
open SpaceTimeDsl.Prose

/// How ε is given.
[<RequireQualifiedAccess>]
type internal EpsRule =
    | Automatic
    | Given of float
    /// On the sphere, how far neighbours reach along the Earth's surface.
    | RadiusKm of float

/// An ε, and the choice behind it if it was automatic.
[<NoComparison; NoEquality>]
type internal SettledEps =
    {
        Eps: float
        Choice: Numerics.Timed<Numerics.EpsChoice> option
    }

module internal EpsRule =
    /// A chord c of the unit sphere spans the angle 2·asin(c/2).
    let kilometresAlong (chord: float) : float =
        2.0 * Geometry.EarthRadiusKm * asin (min 1.0 (chord / 2.0))

    let private chordAcross (kilometres: float) (geometry: Geometry) : float =
        let angle = kilometres / Geometry.EarthRadiusKm

        if not geometry.IsSphere then
            let problem = "A radius in kilometres needs longitudes and latitudes."
            raise (InputException(problem + " For other coordinates, give ε."))

        if not (angle > 0.0 && angle <= Math.PI) then
            raise (InputException(invariant $"The radius is {kilometres} km; it must be positive, and at most 20,015."))

        2.0 * sin (angle / 2.0)

    let settle (operator: Numerics.DiffusionOptions) (rule: EpsRule) (trajectories: Trajectories) : SettledEps =
        match rule with
        | EpsRule.Given eps -> { Eps = eps; Choice = None }
        | EpsRule.RadiusKm kilometres ->
            // Neighbours reach to d² = cutoff·ε.
            let eps = chordAcross kilometres trajectories.Core.Geometry ** 2.0 / operator.Cutoff
            { Eps = eps; Choice = None }
        | EpsRule.Automatic ->
            let choice =
                Numerics.Timed.Run(fun () ->
                    Numerics.EpsChoice.For(trajectories.Core, operator, trajectories.Execution))

            {
                Eps = choice.Value.Eps
                Choice = Some choice
            }
