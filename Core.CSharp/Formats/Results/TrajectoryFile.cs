namespace SpaceTimeDsl.Formats;

/// <summary>Writes trajectories to a file, whole or not at all.</summary>
public static class TrajectoryFile
{
    /// <summary>The extension chooses the format: .csv for a long table, .nc for CF netCDF, or .npy for trajectory × time × coordinate.</summary>
    public static void Write(string path, Trajectories trajectories, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(trajectories);
        Write(path, () => trajectories, execution ?? Execution.Default);
    }

    /// <summary>Checks the destination before the trajectories are made.</summary>
    internal static void Write(string path, Func<Trajectories> make, Execution execution)
    {
        string name = Path.GetFileName(path),
            extension = Path.GetExtension(path).ToUpperInvariant();
        if (extension is not (".NPY" or ".CSV" or ".NC"))
        {
            throw new InputException(
                $"Cannot tell a format from the name {UserText.Quote(path)}. End it in .npy, .csv or .nc."
            );
        }

        using var output = new StagedOutput(Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".");
        Trajectories trajectories = make();
        if (extension == ".NPY")
            output.Write(name, stream => NpyWriter.Write(stream, trajectories, execution.Cancellation));
        else if (extension == ".NC")
            output.Write(name, stream => CfWriter.Write(stream, trajectories, execution.Cancellation));
        else
            output.WriteText(name, writer => CsvWriter.LongTable(writer, trajectories, execution));
        output.Commit();
    }
}
