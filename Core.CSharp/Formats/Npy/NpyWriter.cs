using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Formats;

/// <summary>Writes .npy files.</summary>
internal static class NpyWriter
{
    private const int NumbersPerWrite = 1 << 17;

    public static void Write<T>(Stream stream, string type, ReadOnlySpan<T> vector)
        where T : struct
    {
        stream.Write(NpyHeader.Bytes(type, vector.Length));
        stream.Write(MemoryMarshal.AsBytes(vector));
    }

    /// <summary>The eigenvectors, as trajectory × eigenpair.</summary>
    public static void Write(Stream stream, Spectrum spectrum)
    {
        stream.Write(NpyHeader.Bytes("f8", fortranOrder: true, spectrum.Size, spectrum.Count));
        for (int vector = 0; vector < spectrum.Count; vector++)
            stream.Write(MemoryMarshal.AsBytes(spectrum.Eigenvector(vector)));
    }

    /// <summary>As trajectory × time × coordinate, with NaN for missing positions.</summary>
    public static void Write(Stream stream, Trajectories trajectories, CancellationToken cancellation)
    {
        int dimensions = trajectories.Dimensions,
            recordLength = checked(trajectories.TimeCount * dimensions),
            perWrite = Math.Max(1, NumbersPerWrite / recordLength);
        stream.Write(NpyHeader.Bytes("f8", trajectories.Count, trajectories.TimeCount, dimensions));
        double[] buffer = new double[perWrite * recordLength];
        for (int first = 0; first < trajectories.Count; first += perWrite)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(perWrite, trajectories.Count - first);
            for (int time = 0; time < trajectories.TimeCount; time++)
            {
                ReadOnlySpan<double> positions = trajectories.Slice(time).Slice(first * dimensions, count * dimensions);
                for (int axis = 0; axis < dimensions; axis++)
                {
                    for (
                        int from = axis, to = (time * dimensions) + axis;
                        from < positions.Length;
                        from += dimensions, to += recordLength
                    )
                    {
                        buffer[to] = positions[from];
                    }
                }
            }

            stream.Write(MemoryMarshal.AsBytes(buffer.AsSpan(0, count * recordLength)));
        }
    }
}
