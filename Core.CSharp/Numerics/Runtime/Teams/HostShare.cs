using System.Security.Cryptography;
using System.Text;

namespace SpaceTimeDsl.Numerics;

/// <summary>Divides each machine among its ranks. They must plan alike, so all take the smallest share.</summary>
internal static class HostShare
{
    /// <summary>Ranks exchange doubles, which hold this many bits of a hash exactly.</summary>
    private const int DigestBits = 52;

    private const string ProcessStatus = "/proc/self/status";

    public static Execution For(Team team)
    {
        string host = Environment.MachineName;
        int onSameCores = Alike(team, host + AllowedCores());
        double threads = Math.Max(1, Environment.ProcessorCount / onSameCores);
        double bytes = MemoryBudget.FreeNow() / Alike(team, host);
        return new()
        {
            Team = team,
            Threads = (int)team.Each(threads).Min(),
            MemoryLimit = Math.Max(1, (long)team.Each(bytes).Min()),
        };
    }

    /// <summary>The number of ranks with the same key.</summary>
    private static int Alike(Team team, string key)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(key));
        double digest = BitConverter.ToUInt64(hash) >> (64 - DigestBits);
        return team.Each(digest).Count(digest);
    }

    /// <summary>Launchers bind ranks to cores of their own, or leave them to share.</summary>
    private static string AllowedCores()
    {
        if (!File.Exists(ProcessStatus))
            return "";
        IEnumerable<string> lines = File.ReadLines(ProcessStatus);
        return string.Concat(lines.Where(line => line.StartsWith("Cpus_allowed", StringComparison.Ordinal)));
    }
}
