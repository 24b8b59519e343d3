/// The pipeline words: `flow |> sample |> diffuse eps |> cluster k`.
[<AutoOpen>]
module SpaceTimeDsl.Pipeline

open MathNet.Numerics.LinearAlgebra
open SpaceTimeDsl.Prose

let internal sampleOn (execution: Numerics.Execution) (flow: Flow) : Trajectories =
    DataSource.obtain execution (DataSource.Flow flow)

/// Follows a flow's seeds through its times. The options also govern the later steps.
let sampleWith (options: RunOption list) (flow: Flow) : Trajectories =
    sampleOn (RunOption.applyTo Numerics.Execution.Default options) flow

/// Follows a flow's seeds through its times.
let sample (flow: Flow) : Trajectories = sampleWith [] flow

/// Changes how the later steps run.
let runWith (options: RunOption list) (trajectories: Trajectories) : Trajectories =
    Trajectories(trajectories.Core, trajectories.Origin, RunOption.applyTo trajectories.Execution options)

/// The same positions under another distance.
let withGeometry (geometry: Geometry) (trajectories: Trajectories) : Trajectories =
    let core = trajectories.Core.WithGeometry(geometry, trajectories.Execution)
    Trajectories(core, trajectories.Origin, trajectories.Execution)

/// A point cloud: trajectories with a single time slice.
let pointCloud (points: #seq<float> seq) : Trajectories =
    let rows = [| for point in points -> Array.ofSeq point |]

    match rows |> Array.map _.Length |> Array.distinct with
    | [| dimensions |] ->
        Trajectories.ofArray (Array3D.init rows.Length 1 dimensions (fun row _ axis -> rows[row][axis]))
    | _ -> raise (InputException "A point cloud needs at least one point, and the same number of coordinates in each.")

let private diffuseAt (rule: EpsRule) (options: DiffusionOption list) (trajectories: Trajectories) : Diffusion =
    let settings = DiffusionSettings.ofOptions options
    Diffusion.Assemble(trajectories, settings, EpsRule.settle settings.Operator rule trajectories)

/// Builds the space-time diffusion operator at the scale ε, with options.
let diffuseWith (options: DiffusionOption list) (eps: float) (trajectories: Trajectories) : Diffusion =
    diffuseAt (EpsRule.Given eps) options trajectories

/// Builds the paper's operator Q with the kernel exp(−d²/ε).
let diffuse (eps: float) (trajectories: Trajectories) : Diffusion = diffuseWith [] eps trajectories

/// Builds the operator at an ε chosen from the data, with options.
let diffuseAutoWith (options: DiffusionOption list) (trajectories: Trajectories) : Diffusion =
    diffuseAt EpsRule.Automatic options trajectories

/// Builds the paper's operator Q at an ε chosen from the data.
let diffuseAuto (trajectories: Trajectories) : Diffusion = diffuseAutoWith [] trajectories

/// On the sphere, builds the operator whose neighbours reach a number of kilometres along the Earth's surface.
let diffuseWithinKm (options: DiffusionOption list) (kilometres: float) (trajectories: Trajectories) : Diffusion =
    diffuseAt (EpsRule.RadiusKm kilometres) options trajectories

let private oneSlice (trajectories: Trajectories) : Trajectories =
    if trajectories.TimeCount > 1 then
        let problem = invariant $"This takes one time slice, not {trajectories.TimeCount}."
        raise (InputException(problem + " Pick one with atTime."))

    trajectories

/// The plain diffusion map P of a point cloud or of one slice, for a density exponent α and a scale ε.
let diffusionMap (alpha: float) (eps: float) (points: Trajectories) : Diffusion =
    diffuseWith [ Simplified; Alpha alpha ] eps (oneSlice points)

/// The forward-backward diffusion map B of a point cloud or of one slice.
let forwardBackwardMap (eps: float) (points: Trajectories) : Diffusion = diffuse eps (oneSlice points)

/// The generator L = (Q − I)/ε, as a sparse matrix.
let generator (diffusion: Diffusion) : Matrix<float> =
    let matrix = diffusion.ToMatrix()

    matrix.MapIndexedInplace(
        (fun row column value -> Numerics.Generator.EntryAt(row, column, value, diffusion.Eps)),
        Zeros.AllowSkip
    )

    matrix

/// The operator's leading eigenpairs.
let spectrum (diffusion: Diffusion) : Spectrum = diffusion.SpectrumWith 1

/// The gaps in the operator's spectrum.
let spectralGap (diffusion: Diffusion) : SpectralGap = (spectrum diffusion).Gap

/// The trajectories in some number of transport coordinates Ξ₂, Ξ₃, …: a row per trajectory. If a boundary absorbs,
/// Ξ₁ is not constant, and they start with it.
let embed (coordinates: int) (diffusion: Diffusion) : Matrix<float> =
    let solved = diffusion.SpectrumWith(coordinates + 1)

    if coordinates < 1 then
        raise (InputException(invariant $"The embedding has {coordinates} coordinates; it needs at least 1."))

    let first = solved.Core.FirstVarying + 1
    CreateMatrix.DenseOfColumnArrays(Array.init coordinates (fun axis -> solved.Xi(first + axis)))

/// The spectrum of L, the density and the components at each of several ε, with options.
let sweepWith (options: DiffusionOption list) (scales: float seq) (trajectories: Trajectories) : Sweep =
    Sweep.Over(trajectories, DiffusionSettings.ofOptions options, scales)

/// The spectrum of L, the density and the components at each of several ε.
let sweep (scales: float seq) (trajectories: Trajectories) : Sweep = sweepWith [] scales trajectories

let private divide (options: ClusterOption list) (count: int option) (diffusion: Diffusion) : CoherentSets =
    let clustering =
        ClusterOption.toCore diffusion.Settings.Solving (List.map ClusterOption.assignment options)

    CoherentSets.Find(ResultInput.ofTrajectories diffusion.Trajectories, SetSource.Live diffusion, clustering, count)

/// Divides the trajectories into a number of coherent sets, with options.
let clusterWith (options: ClusterOption list) (count: int) (diffusion: Diffusion) : CoherentSets =
    divide options (Some count) diffusion

/// Divides the trajectories into a number of coherent sets, by k-means on the leading eigenvectors.
let cluster (count: int) (diffusion: Diffusion) : CoherentSets = clusterWith [] count diffusion

/// Finds as many sets as the spectral gap suggests, with options.
let clusterAutoWith (options: ClusterOption list) (diffusion: Diffusion) : CoherentSets = divide options None diffusion

/// Finds as many sets as the spectral gap suggests.
let clusterAuto (diffusion: Diffusion) : CoherentSets = clusterAutoWith [] diffusion

/// Divides the same trajectories anew from the same eigenvectors, with options.
let reclusterWith (options: ClusterOption list) (count: int) (sets: CoherentSets) : CoherentSets =
    sets.FindAgain(List.map ClusterOption.assignment options, Some count)

/// Divides the same trajectories anew from the same eigenvectors.
let recluster (count: int) (sets: CoherentSets) : CoherentSets = reclusterWith [] count sets

/// The share of trajectories that two clusterings put in the same set, whatever the sets' numbers. Trajectories are
/// matched by id, and those that either clustering lacks or labels −1 are left out.
let agreement (first: CoherentSets) (second: CoherentSets) : float =
    let labels = readOnlyDict (Seq.zip second.Trajectories.Ids second.Labels)

    let matched =
        [|
            for id in first.Trajectories.Ids -> if labels.ContainsKey id then labels[id] else -1
        |]

    Numerics.Agreement.Between(first.Labels, matched)
