namespace SpaceTimeDsl

/// What a saved result holds besides its usual files.
[<NoComparison>]
type SaveOption =
    /// result.nc: trajectories, labels and eigenpairs, by the CF conventions.
    | ExportNetCdf
    /// Trajectories, times, labels, eigenvalues and eigenvectors, each as a NumPy array.
    | ExportNpy
    /// Q.mtx: the operator, as Matrix Market text.
    | ExportMatrixMarket

module internal SaveOption =
    let formatOf (option: SaveOption) : Formats.ExportFormat =
        match option with
        | ExportNetCdf -> Formats.ExportFormat.NetCdf
        | ExportNpy -> Formats.ExportFormat.Npy
        | ExportMatrixMarket -> Formats.ExportFormat.MatrixMarket

    let fileNames (options: SaveOption list) : string array =
        options |> Array.ofList |> Array.collect (formatOf >> Formats.Exports.FileNames)
