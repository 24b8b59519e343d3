namespace SpaceTimeDsl.Formats;

/// <summary>Writes trajectories to a file, whole or not at all.</summary>
public static class TrajectoryFile
{
    /// <summary>
    /// The extension chooses the format: .csv for a long table, .nc for CF netCDF, or .npy for trajectory × time ×
    /// coordinate.
    /// </summary>
    public static void Write(string path, Trajectories trajectories, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(trajectories);
        Write(path, () => trajectories, execution ?? Execution.Default);
    }

    /// <summary>Checks the destination before the trajectories are made.</summary>
    internal static void Write(string path, Func<Trajectories> make, Execution execution)
    {
        string name = Path.GetFileName(path);
        string extension = Path.GetExtension(path).ToUpperInvariant();
        if (extension is not (".NPY" or ".CSV" or ".NC"))
        {
            throw new InputException(
                $"Cannot tell a format from the name {UserText.Quote(path)}. End it in .npy, .csv or .nc."
            );
        }

        string? folder = Path.GetDirectoryName(path);
        using var output = new StagedOutput(string.IsNullOrEmpty(folder) ? "." : folder);
        ISliceSource source = make();
        if (extension == ".NPY")
            output.Write(name, stream => NpyWriter.WritePositions(stream, source, execution.Cancellation));
        else if (extension == ".NC")
            output.Write(name, stream => new CfWriter(source).Write(stream, execution.Cancellation));
        else
            output.WriteText(name, writer => CsvWriter.LongTable(writer, source, execution));
        output.Commit();
    }
}
