using System.Text.Json;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// A folder that is about to receive a result. A result ends with a JSON manifest that lists its files; those of an
/// earlier result are replaced or removed, and no other file is ever touched.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    public const int FormatVersion = 1;

    private readonly string manifest;

    /// <summary>Fails at once if the folder cannot be written, or a user's own file has one of the usual names.</summary>
    public ResultFolder(string folder, string manifest, params IEnumerable<string> usualNames)
    {
        this.manifest = manifest;
        Output = new StagedOutput(folder, claim: manifest);
        try
        {
            RequireFree(folder, usualNames);
        }
        catch
        {
            Output.Dispose();
            throw;
        }
    }

    public StagedOutput Output { get; }

    /// <summary>Brings back the earlier result if a run was killed while replacing it.</summary>
    public static void Recover(string folder, string manifest)
    {
        if (Directory.Exists(folder))
            Files.Reading(folder, () => StagingFolder.ClearAbandoned(folder, manifest));
    }

    /// <summary>The manifest is moved in last, so a folder that has one has the rest. An earlier export that served as input is not removed.</summary>
    public void Commit(string manifestText, CancellationToken cancellation, params string[] inputs)
    {
        string[] earlier = RequireFree(Output.Folder, Output.Names);
        Output.WriteText(manifest, writer => writer.WriteLine(manifestText));
        cancellation.ThrowIfCancellationRequested();
        Output.Commit(
            earlier.ExceptBy(inputs.Select(Path.GetFullPath), name =>
                Path.GetFullPath(Path.Combine(Output.Folder, name))
            )
        );
    }

    public void Dispose() => Output.Dispose();

    /// <summary>The files that a manifest lists, and itself; none if there is no manifest of ours.</summary>
    private static string[] ListedIn(string path)
    {
        try
        {
            JsonElement root = File.Exists(path)
                ? JsonElement.Parse(Files.Reading(path, () => File.ReadAllBytes(path)))
                : default;
            return
                root.ValueKind == JsonValueKind.Object
                && root.TryGetProperty("formatVersion", out _)
                && root.TryGetProperty("files", out JsonElement files)
                ?
                [
                    .. files
                        .EnumerateArray()
                        .Select(file => file.GetString())
                        .OfType<string>()
                        .Where(name => name == Path.GetFileName(name)),
                    Path.GetFileName(path),
                ]
                : [];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return [];
        }
    }

    /// <summary>Returns the files of the earlier result.</summary>
    private string[] RequireFree(string folder, IEnumerable<string> names)
    {
        string[] earlier = ListedIn(Path.Combine(folder, manifest));
        return
            names.Append(manifest).Except(earlier).FirstOrDefault(name => Path.Exists(Path.Combine(folder, name)))
                is string taken
            ? throw new InputException(
                $"{Path.Combine(folder, taken)} exists and is not part of an earlier result, so it will not be replaced. Move it, or choose another folder."
            )
            : earlier;
    }
}
