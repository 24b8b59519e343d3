using System.IO.Compression;
using System.IO.Hashing;

namespace SpaceTimeDsl.Formats;

/// <summary>The members of a zip archive, checked against their checksums. Nothing is extracted to disk.</summary>
internal sealed class ZipFolder
{
    private readonly Dictionary<string, ZipArchiveEntry> entries = new(StringComparer.Ordinal);
    private readonly Lock gate = new();
    private readonly VariableFile file;

    public ZipFolder(VariableFile file)
    {
        this.file = file;

        // Of two members with one name, the later is the newer.
        foreach (
            ZipArchiveEntry entry in file.Own(new ZipArchive(file.Stream, ZipArchiveMode.Read, leaveOpen: true)).Entries
        )
        {
            entries[entry.FullName] = entry;
        }
    }

    public IEnumerable<string> Names => entries.Keys;

    public long? LengthOf(string name) =>
        !entries.TryGetValue(name, out ZipArchiveEntry? entry) ? null
        : entry.Length >= 0 ? entry.Length
        : throw new InvalidDataException("A member has a negative length.");

    public ByteSource Open(string name) => new UnpackedBytes(entries[name].Open, gate, file.Execution, blocks =>
        {
            var checksum = new Crc32();
            blocks.ForEach(block => checksum.Append(block.Span));
            if (checksum.GetCurrentHashAsUInt32() != entries[name].Crc32)
                throw new InvalidDataException($"The checksum of {UserText.Quote(name)} is wrong.");
        });
}
