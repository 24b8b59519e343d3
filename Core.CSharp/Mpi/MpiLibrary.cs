using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Mpi;

/// <summary>
/// The few MPI calls that are needed, on the world communicator. Open MPI's handles are the addresses of exported
/// symbols and MPICH's are fixed integers; both fit a machine word, so one set of signatures serves. A failed call
/// ends the job, as is MPI's default.
/// </summary>
internal sealed unsafe partial class MpiLibrary
{
    private const int ThreadSerialized = 2;

    private readonly nint library;
    private readonly (nint World, nint Byte, nint Double, nint Sum, nint InPlace, nint IgnoredStatus) handles;
    private readonly delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int> send,
        receive;
    private readonly delegate* unmanaged<nint, void*, int, nint, nint, nint, nint*, int> allReduce;
    private readonly delegate* unmanaged<nint*, int*, nint, int> test;

    private MpiLibrary(nint library, string name)
    {
        (this.library, Name) = (library, name);
        bool isOpenMpi = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out nint world);
        handles = isOpenMpi
            ? (world, Export("ompi_mpi_byte"), Export("ompi_mpi_double"), Export("ompi_mpi_op_sum"), 1, 0)
            : (0x44000000, 0x4c00010d, 0x4c00080b, 0x58000003, -1, 1);
        AnySource = isOpenMpi ? -1 : -2;
        send = (delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int>)Export("MPI_Isend");
        receive = (delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int>)Export("MPI_Irecv");
        allReduce = (delegate* unmanaged<nint, void*, int, nint, nint, nint, nint*, int>)Export("MPI_Iallreduce");
        test = (delegate* unmanaged<nint*, int*, nint, int>)Export("MPI_Test");
    }

    public string Name { get; }

    public int AnySource { get; }

    public int Rank => Ask("MPI_Comm_rank");

    public int Size => Ask("MPI_Comm_size");

    /// <summary>Loads the first library that is there, and starts MPI.</summary>
    public static MpiLibrary Start(string[] names)
    {
        // UCX would take over the signals by which .NET handles null references. It reads the C library's environment.
        if (!OperatingSystem.IsWindows())
            _ = SetEnvironment("UCX_ERROR_SIGNALS", "", overwrite: 0);
        foreach (string name in names)
        {
            if (!NativeLibrary.TryLoad(name, out nint loaded))
                continue;
            var mpi = new MpiLibrary(loaded, name);
            int provided;
            ((delegate* unmanaged<void*, void*, int, int*, int>)mpi.Export("MPI_Init_thread"))(
                null,
                null,
                ThreadSerialized,
                &provided
            );
            return mpi;
        }

        throw new InputException(
            $"--mpi needs an MPI library, and {string.Join(" or ", names)} could not be loaded. Install Open MPI or MPICH, load its module, or give the library's path in {Launcher.LibraryVariable}."
        );
    }

    public nint Send(void* start, int bytes, int peer, int tag)
    {
        nint request = 0;
        send(start, bytes, handles.Byte, peer, tag, handles.World, &request);
        return request;
    }

    public nint Receive(void* start, int bytes, int peer, int tag)
    {
        nint request = 0;
        receive(start, bytes, handles.Byte, peer, tag, handles.World, &request);
        return request;
    }

    public nint AddUp(double* values, int count)
    {
        nint request = 0;
        allReduce(handles.InPlace, values, count, handles.Double, handles.Sum, handles.World, &request);
        return request;
    }

    /// <summary>Advances all requests. One that is done is freed, and must not be asked about again.</summary>
    public bool IsDone(nint request)
    {
        int done;
        test(&request, &done, handles.IgnoredStatus);
        return done != 0;
    }

    public bool HasMessage(int tag)
    {
        int found;
        ((delegate* unmanaged<int, int, nint, int*, nint, int>)Export("MPI_Iprobe"))(
            AnySource,
            tag,
            handles.World,
            &found,
            handles.IgnoredStatus
        );
        return found != 0;
    }

    public void Finish() => ((delegate* unmanaged<int>)Export("MPI_Finalize"))();

    public void Abort(int exitCode) =>
        ((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(handles.World, exitCode);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);

    private int Ask(string function)
    {
        int value;
        ((delegate* unmanaged<nint, int*, int>)Export(function))(handles.World, &value);
        return value;
    }

    private nint Export(string symbol) =>
        NativeLibrary.TryGetExport(library, symbol, out nint address)
            ? address
            : throw new InputException(
                $"{Name} is not Open MPI or MPICH: it lacks {symbol}. Give the path of one of them in {Launcher.LibraryVariable}."
            );
}
