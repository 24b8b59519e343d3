using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>Identifies the data that was analysed, whatever format it came in.</summary>
internal static class InputHash
{
    /// <summary>The SHA-256 of the SHA-256s of each slice, of the times and of the ids, in hexadecimal.</summary>
    public static string Of(ISliceSource source, Execution execution)
    {
        byte[] HashOfSlice(int time)
        {
            using TimeSlice slice = source.Read(time);
            return SHA256.HashData(MemoryMarshal.AsBytes(slice.Positions));
        }

        int[] everySlice = [.. Enumerable.Range(0, source.TimeCount)];
        byte[][] ofSlices = source.FromSlices(everySlice, new Workers(execution), (_, time) => HashOfSlice(time));
        string ids = string.Join('\0', Enumerable.Range(0, source.Count).Select(source.IdOf));

        using var whole = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (byte[] ofSlice in ofSlices)
            whole.AppendData(ofSlice);
        whole.AppendData(SHA256.HashData(MemoryMarshal.AsBytes<double>([.. source.Times])));
        whole.AppendData(SHA256.HashData(Encoding.UTF8.GetBytes(ids)));
        return Convert.ToHexStringLower(whole.GetHashAndReset());
    }
}
