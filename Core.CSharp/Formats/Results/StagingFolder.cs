using System.Text.RegularExpressions;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// The hidden subfolder in which one writer's files wait. Its lock shows that the writer is alive, and its journal lets
/// anyone undo a move into place that was cut short, by an error or by a kill.
/// </summary>
internal sealed partial class StagingFolder : IDisposable
{
    private const string Prefix = ".spacetime-";
    private const string LockName = ".lock";
    private const string JournalName = ".moving";
    private const string ReplacedSuffix = ".replaced";

    private readonly string folder;
    private readonly string location;
    private readonly FileStream heldLock;

    private StagingFolder(string folder, string location, FileMode mode)
    {
        this.folder = folder;
        this.location = location;
        heldLock = new FileStream(Inside(LockName), mode, FileAccess.ReadWrite, FileShare.None);
    }

    private string Journal => Inside(JournalName);

    /// <param name="folder">The destination.</param>
    /// <param name="claim">What is written; two live writers never have the same claim. Null claims nothing.</param>
    public static StagingFolder Create(string folder, string? claim)
    {
        string location = Path.Combine(folder, $"{Prefix}{claim}-{Guid.NewGuid():N}");
        Directory.CreateDirectory(location);
        var created = new StagingFolder(folder, location, FileMode.CreateNew);
        bool isInUse = claim is not null && ClearAbandoned(folder, claim, own: location);
        if (!isInUse)
            return created;
        created.Dispose();
        throw new InputException($"{folder} is in use by another run. Wait for that to end, or choose another folder.");
    }

    /// <summary>
    /// Undoes and removes what dead writers with this claim left, and returns whether a live one has it.
    /// </summary>
    public static bool ClearAbandoned(string folder, string claim, string? own = null)
    {
        bool isClaimed = false;
        foreach (string location in Directory.GetDirectories(folder, $"{Prefix}{claim}-*"))
        {
            if (Path.GetFileName(location) == Path.GetFileName(own))
                continue;
            try
            {
                // Only a dead writer's lock can be taken.
                new StagingFolder(folder, location, FileMode.Open).Dispose();
            }
            catch (Exception error) when (IsFileSystemError(error))
            {
                bool hasNoLock = error is FileNotFoundException or DirectoryNotFoundException;
                isClaimed |= !hasNoLock;
            }
        }

        return isClaimed;
    }

    public static bool IsFileSystemError(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>A message of the system's, without the hidden part of its paths.</summary>
    public static string Concealed(string message) => HiddenPart().Replace(message, "");

    public string Inside(string name) => Path.Combine(location, name);

    /// <summary>Moves some files out of the destination, and then the staged ones in; all of them or none.</summary>
    public void MoveIn(IEnumerable<string> leaving, IReadOnlyList<string> arriving)
    {
        try
        {
            File.WriteAllLines(Journal, arriving);
            foreach (string name in leaving.Where(name => File.Exists(AtDestination(name))))
                File.Move(AtDestination(name), Inside(name + ReplacedSuffix));
            foreach (string name in arriving)
                File.Move(Inside(name), AtDestination(name));
            File.Delete(Journal);
        }
        finally
        {
            UndoUnfinishedMove();
        }
    }

    public void Dispose()
    {
        try
        {
            using (heldLock)
                UndoUnfinishedMove();
            Directory.Delete(location, recursive: true);
        }
        catch (Exception error) when (IsFileSystemError(error))
        {
            // What is left is safe there for the next run, and must not hide the error that led here.
        }
    }

    [GeneratedRegex(@"[/\\]\.spacetime-[\w.]*-[0-9a-f]{32}")]
    private static partial Regex HiddenPart();

    private string AtDestination(string name) => Path.Combine(folder, name);

    /// <summary>Puts the destination back as it was.</summary>
    private void UndoUnfinishedMove()
    {
        if (!File.Exists(Journal))
            return;

        // Arrivals go back rather than away, so that an undo that is itself cut short can be repeated.
        foreach (string name in File.ReadAllLines(Journal))
        {
            bool staysInFolder = name == Path.GetFileName(name);
            if (staysInFolder && !File.Exists(Inside(name)) && File.Exists(AtDestination(name)))
                File.Move(AtDestination(name), Inside(name));
        }

        foreach (string replaced in Directory.GetFiles(location, "*" + ReplacedSuffix))
            File.Move(replaced, AtDestination(Path.GetFileNameWithoutExtension(replaced)));
        File.Delete(Journal);
    }
}
