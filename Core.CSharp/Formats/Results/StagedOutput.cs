using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Files that reach a folder together or not at all. They are written to a hidden subfolder and then moved into
/// place; if that fails, the files that they replace are moved back. Other files are never touched.
/// </summary>
internal sealed class StagedOutput : IDisposable
{
    private readonly string folder;
    private readonly StagingFolder staging;
    private readonly List<string> createdFolders = [];
    private readonly List<string> names = [];

    /// <summary>Fails at once if the folder cannot be written, so that no long computation is wasted.</summary>
    /// <param name="folder">The destination.</param>
    /// <param name="claim">If given, no other writer with this claim may be at work there.</param>
    public StagedOutput(string folder, string? claim = null)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException(
                $"{UserText.Quote(folder)} is not a folder, so results cannot go there. Name a folder, new or existing."
            );
        }

        this.folder = folder;
        for (
            string? missing = Path.GetFullPath(folder);
            missing is not null && !Path.Exists(missing);
            missing = Path.GetDirectoryName(missing)
        )
        {
            createdFolders.Add(missing);
        }

        StagingFolder? created = null;
        Writing(() => created = StagingFolder.Create(folder, claim));
        staging = created!;
    }

    public string Folder => folder;

    /// <summary>The files written so far.</summary>
    public IReadOnlyList<string> Names => names;

    public void Write(string name, Action<Stream> write) =>
        Writing(() =>
        {
            using var stream = new FileStream(
                staging.Inside(name),
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.None,
                1 << 16
            );
            write(stream);
            names.Add(name);
        });

    public void WriteText(string name, Action<TextWriter> write) => Write(name, stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
            write(writer);
        });

    /// <summary>Moves the files into place in the order written, having first moved away those they replace and the obsolete ones.</summary>
    public void Commit(params IEnumerable<string> obsolete) =>
        Writing(() =>
        {
            try
            {
                staging.MoveIn(Enumerable.Reverse(names).Union(obsolete), names);
            }
            finally
            {
                staging.Undo();
            }
        });

    public void Dispose()
    {
        staging.Dispose();
        try
        {
            foreach (
                string created in createdFolders.Where(created =>
                    Directory.Exists(created) && !Directory.EnumerateFileSystemEntries(created).Any()
                )
            )
            {
                Directory.Delete(created);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A leftover empty folder harms nothing, and must not hide the error that led here.
        }
    }

    private void Writing(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"Cannot write to {folder}: {StagingFolder.Concealed(error.Message).TrimEnd('.')}. Free some space, or choose another folder.",
                error
            );
        }
    }
}
