using System.Globalization;

namespace SpaceTimeDsl.Mpi;

/// <summary>What the environment says about the launcher that started this process.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Size">The number of processes that it started, if one did.</param>
/// <param name="Libraries">The libraries to try, in order.</param>
internal sealed record Launcher(string Name, int? Size, string[] Libraries)
{
    public const string LibraryVariable = "SPACETIME_MPI_LIBRARY";

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];

    /// <summary>Intel MPI and Cray MPICH share MPICH's binary interface, under the second name.</summary>
    private static readonly string[] Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

    /// <summary>Before MPI has started, this is the only way to have one process per machine speak.</summary>
    public static bool IsFirstOnHost =>
        (Number("OMPI_COMM_WORLD_LOCAL_RANK") ?? Number("MPI_LOCALRANKID") ?? Number("SLURM_LOCALID") ?? 0) == 0;

    public static Launcher Detect()
    {
        Launcher found = FromVariables();
        string? chosen = Environment.GetEnvironmentVariable(LibraryVariable);
        return string.IsNullOrEmpty(chosen) ? found : found with { Libraries = [chosen] };
    }

    private static Launcher FromVariables()
    {
        if (Number("OMPI_COMM_WORLD_SIZE") is int ranks)
            return new("Open MPI's launcher", ranks, OpenMpi);
        if (Number("PMI_SIZE") is int processes)
            return new("MPICH's launcher", processes, Mpich);
        return new("The launcher", Number("SLURM_STEP_NUM_TASKS"), [.. OpenMpi, .. Mpich]);
    }

    private static int? Number(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out int value)
            ? value
            : null;
}
