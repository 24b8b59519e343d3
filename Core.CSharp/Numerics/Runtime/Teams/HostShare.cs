using System.Security.Cryptography;
using System.Text;

namespace SpaceTimeDsl.Numerics;

/// <summary>Divides each machine among the ranks on it. Ranks must plan alike, so all take the smallest share.</summary>
internal static class HostShare
{
    public static Execution For(Team team)
    {
        string host = Environment.MachineName;
        double threads = Math.Max(1, Environment.ProcessorCount / Alike(team, host + AllowedCores()));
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
        double digest = BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes(key))) >> 12;
        return team.Each(digest).Count(digest);
    }

    /// <summary>Launchers bind ranks to cores of their own, or leave them to share.</summary>
    private static string AllowedCores()
    {
        const string Status = "/proc/self/status";
        return File.Exists(Status)
            ? string.Concat(
                File.ReadLines(Status).Where(line => line.StartsWith("Cpus_allowed", StringComparison.Ordinal))
            )
            : "";
    }
}
