using System.Text.RegularExpressions;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// The hidden subfolder in which one writer's files wait. Its lock shows that the writer is alive, and its journal lets
/// anyone undo a move into place that was cut short, by an error or by a kill.
/// </summary>
internal sealed partial class StagingFolder : IDisposable
{
    private const string Prefix = ".spacetime-",
        LockName = ".lock",
        JournalName = ".moving",
        ReplacedSuffix = ".replaced";

    private readonly string folder;
    private readonly FileStream held;

    private StagingFolder(string folder, string location, FileMode mode)
    {
        (this.folder, Location) = (folder, location);
        held = new FileStream(Inside(LockName), mode, FileAccess.ReadWrite, FileShare.None);
    }

    public string Location { get; }

    /// <param name="folder">The destination.</param>
    /// <param name="claim">What is written; two live writers never have the same claim. Null claims nothing.</param>
    public static StagingFolder Create(string folder, string? claim)
    {
        string location = Path.Combine(folder, $"{Prefix}{claim}-{Guid.NewGuid():N}");
        Directory.CreateDirectory(location);
        var created = new StagingFolder(folder, location, FileMode.CreateNew);
        if (claim is null || !ClearAbandoned(folder, claim, location))
            return created;
        created.Dispose();
        throw new InputException($"{folder} is in use by another run. Wait for that to end, or choose another folder.");
    }

    /// <summary>Undoes and removes what dead writers with this claim left, and returns whether a live one has it.</summary>
    public static bool ClearAbandoned(string folder, string claim, string? own = null)
    {
        bool isClaimed = false;
        foreach (
            string location in Directory
                .GetDirectories(folder, $"{Prefix}{claim}-*")
                .Where(each => Path.GetFileName(each) != Path.GetFileName(own))
        )
        {
            try
            {
                new StagingFolder(folder, location, FileMode.Open).Dispose();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                isClaimed |= error is not (FileNotFoundException or DirectoryNotFoundException);
            }
        }

        return isClaimed;
    }

    /// <summary>A message of the system's, without the hidden part of its paths.</summary>
    public static string Concealed(string message) => HiddenPart().Replace(message, "");

    public string Inside(string name) => Path.Combine(Location, name);

    /// <summary>Moves some files out of the destination, and then the staged ones in.</summary>
    public void MoveIn(IEnumerable<string> leaving, IReadOnlyList<string> arriving)
    {
        File.WriteAllLines(Inside(JournalName), arriving);
        foreach (string name in leaving.Where(name => File.Exists(Path.Combine(folder, name))))
            File.Move(Path.Combine(folder, name), Inside(name + ReplacedSuffix));
        foreach (string name in arriving)
            File.Move(Inside(name), Path.Combine(folder, name));
        File.Delete(Inside(JournalName));
    }

    /// <summary>Puts the destination back as it was, if a move is unfinished.</summary>
    public void Undo()
    {
        if (!File.Exists(Inside(JournalName)))
            return;

        // Arrivals go back rather than away, so that an undo that is itself cut short can be repeated.
        foreach (
            string name in File.ReadAllLines(Inside(JournalName))
                .Where(name =>
                    name == Path.GetFileName(name)
                    && !File.Exists(Inside(name))
                    && File.Exists(Path.Combine(folder, name))
                )
        )
        {
            File.Move(Path.Combine(folder, name), Inside(name));
        }

        foreach (string replaced in Directory.GetFiles(Location, "*" + ReplacedSuffix))
            File.Move(replaced, Path.Combine(folder, Path.GetFileNameWithoutExtension(replaced)));
        File.Delete(Inside(JournalName));
    }

    public void Dispose()
    {
        try
        {
            using (held)
                Undo();
            Directory.Delete(Location, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // What is left is safe there for the next run, and must not hide the error that led here.
        }
    }

    [GeneratedRegex(@"[/\\]\.spacetime-[\w.]*-[0-9a-f]{32}")]
    private static partial Regex HiddenPart();
}
