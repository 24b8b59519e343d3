namespace SpaceTimeDsl.Formats;

/// <summary>A further form in which a result can be saved.</summary>
internal enum ExportFormat
{
    /// <summary>Trajectories, labels and eigenpairs in one netCDF file that follows the CF conventions.</summary>
    NetCdf,

    /// <summary>Trajectories, times, labels and eigenpairs as NumPy arrays.</summary>
    Npy,

    /// <summary>The transition matrix Q as Matrix Market text.</summary>
    MatrixMarket,
}

/// <summary>Writes a result for other programs.</summary>
internal static class Exports
{
    public static string[] FileNames(ExportFormat format) =>
        format switch
        {
            ExportFormat.NetCdf => ["result.nc"],
            ExportFormat.Npy => ["trajectories.npy", "times.npy", "labels.npy", "eigenvalues.npy", "eigenvectors.npy"],
            ExportFormat.MatrixMarket => ["Q.mtx"],
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };

    /// <summary>The matrix is asked for only for Matrix Market.</summary>
    public static void Write(
        StagedOutput output,
        ExportFormat format,
        Trajectories trajectories,
        Spectrum spectrum,
        IReadOnlyList<int> labels,
        Func<TransitionMatrix> matrix,
        Execution execution
    )
    {
        string[] names = FileNames(format);
        if (format == ExportFormat.NetCdf)
        {
            output.Write(names[0], stream =>
                CfWriter.Write(stream, trajectories, execution.Cancellation, (spectrum, labels))
            );
        }
        else if (format == ExportFormat.MatrixMarket)
        {
            output.WriteText(names[0], writer => MatrixMarketWriter.Write(writer, matrix(), execution));
        }
        else
        {
            output.Write(names[0], stream => NpyWriter.Write(stream, trajectories, execution.Cancellation));
            output.Write(names[1], stream =>
                NpyWriter.Write<double>(
                    stream,
                    "f8",
                    [.. trajectories.Times.Select(time => time + trajectories.Description.EpochSeconds)]
                )
            );
            output.Write(names[2], stream => NpyWriter.Write<int>(stream, "i4", [.. labels]));
            output.Write(names[3], stream => NpyWriter.Write<double>(stream, "f8", [.. spectrum.Eigenvalues]));
            output.Write(names[4], stream => NpyWriter.Write(stream, spectrum));
        }
    }
}
