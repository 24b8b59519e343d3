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
    private readonly Handles handles;
    private readonly delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int> send;
    private readonly delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int> receive;
    private readonly delegate* unmanaged<nint, void*, int, nint, nint, nint, nint*, int> allReduce;
    private readonly delegate* unmanaged<nint*, int*, nint, int> test;

    private MpiLibrary(nint library, string name)
    {
        this.library = library;
        Name = name;
        bool isOpenMpi = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out _);
        handles = isOpenMpi ? OpenMpiHandles() : MpichHandles();
        send = (delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int>)Export("MPI_Isend");
        receive = (delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int>)Export("MPI_Irecv");
        allReduce = (delegate* unmanaged<nint, void*, int, nint, nint, nint, nint*, int>)Export("MPI_Iallreduce");
        test = (delegate* unmanaged<nint*, int*, nint, int>)Export("MPI_Test");
    }

    public string Name { get; }

    public int AnySource => handles.AnySource;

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
            mpi.Initialise();
            return mpi;
        }

        throw new InputException(
            $"--mpi needs an MPI library, and {string.Join(" or ", names)} could not be loaded. "
                + "Install Open MPI or MPICH, load its module, "
                + $"or give the library's path in {Launcher.LibraryVariable}."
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
        var probe = (delegate* unmanaged<int, int, nint, int*, nint, int>)Export("MPI_Iprobe");
        int found;
        probe(AnySource, tag, handles.World, &found, handles.IgnoredStatus);
        return found != 0;
    }

    public void Finish() => ((delegate* unmanaged<int>)Export("MPI_Finalize"))();

    public void Abort(int exitCode) =>
        ((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(handles.World, exitCode);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);

    private static Handles MpichHandles() =>
        new(
            World: 0x44000000,
            Byte: 0x4c00010d,
            Double: 0x4c00080b,
            Sum: 0x58000003,
            InPlace: -1,
            IgnoredStatus: 1,
            AnySource: -2
        );

    private Handles OpenMpiHandles() =>
        new(
            World: Export("ompi_mpi_comm_world"),
            Byte: Export("ompi_mpi_byte"),
            Double: Export("ompi_mpi_double"),
            Sum: Export("ompi_mpi_op_sum"),
            InPlace: 1,
            IgnoredStatus: 0,
            AnySource: -1
        );

    private void Initialise()
    {
        var initialise = (delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread");
        int provided;
        initialise(null, null, ThreadSerialized, &provided);
    }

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
                $"{Name} is not Open MPI or MPICH: it lacks {symbol}. "
                    + $"Give the path of one of them in {Launcher.LibraryVariable}."
            );

    /// <summary>The values that a library's header gives to MPI's constants.</summary>
    private sealed record Handles(
        nint World,
        nint Byte,
        nint Double,
        nint Sum,
        nint InPlace,
        nint IgnoredStatus,
        int AnySource
    );
}
