using System.Text.Json;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// The part of a <see cref="StateFile"/> that holds how sets were found from a spectrum, and how firmly each trajectory
/// belongs to them.
/// </summary>
internal sealed class SavedSets
{
    /// <summary>Its first row is the firmness, and any others are the memberships of soft sets.</summary>
    private const string ArrayName = "memberships";

    /// <summary>Only some files of format 1 have this key.</summary>
    private const string ConvergenceKey = "convergence";

    private readonly ClusterOptions options;
    private readonly int setCount;
    private readonly double[][] rows;
    private readonly Convergence? convergence;

    private SavedSets(ClusterOptions options, int setCount, double[][] rows, Convergence? convergence)
    {
        this.options = options;
        this.setCount = setCount;
        this.rows = rows;
        this.convergence = convergence;
    }

    /// <summary>The number of sets whose memberships say more than the labels do.</summary>
    public static int SoftCount(ClusterOptions options, int setCount) =>
        options.Method == ClusterMethod.Seba ? setCount : 0;

    public static void Describe(Utf8JsonWriter json, CoherentSets sets)
    {
        ClusterOptions.Settings.Write(json, sets.Options);
        json.WriteBoolean("seba", sets.Options.Method == ClusterMethod.Seba);
        if (sets.Convergence is not Convergence ending)
            return;
        json.WriteStartObject(ConvergenceKey);
        json.WriteNumber("iterations", ending.Iterations);
        json.WriteBoolean("settled", ending.IsSettled);
        json.WriteEndObject();
    }

    public static void Write(SavedArchive archive, CoherentSets sets)
    {
        int softSets = SoftCount(sets.Options, sets.Sizes.Count);
        using var array = archive.CreateArray<double>(ArrayName, 1 + softSets, sets.Labels.Count);
        array.Write(sets.Firmness.ToArray());
        for (int set = 0; set < softSets; set++)
            array.Write(sets.Membership(set));
    }

    public static SavedSets Read(JsonElement description, SavedArchive archive, int setCount, int trajectories)
    {
        // Every file of format 1 has "seba"; only some name their method too.
        ClusterMethod method = description.GetProperty("seba").GetBoolean() ? ClusterMethod.Seba : ClusterMethod.KMeans;
        ClusterOptions options = ClusterOptions.Settings.Read(new() { Method = method }, description);
        double[][] rows = archive.ReadRows<double>(ArrayName, 1 + SoftCount(options, setCount), trajectories);
        return new(options, setCount, rows, ConvergenceIn(description));
    }

    public CoherentSets ToSets(int[] labels)
    {
        double[] firmness = rows[0];
        double[][]? memberships = rows.Length > 1 ? rows[1..] : null;
        return new CoherentSets(labels, setCount, firmness, memberships, options) { Convergence = convergence };
    }

    private static Convergence? ConvergenceIn(JsonElement description)
    {
        if (!description.TryGetProperty(ConvergenceKey, out JsonElement ending))
            return null;
        return new(ending.GetProperty("iterations").GetInt32(), ending.GetProperty("settled").GetBoolean());
    }
}
