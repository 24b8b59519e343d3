using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// An uncompressed .npz of little-endian arrays, with a SHA-256 of all their bytes as its last entry. Entries are read
/// in the order in which they were written.
/// </summary>
internal sealed class SavedArchive(Stream stream, ZipArchiveMode mode) : IDisposable
{
    private const string Digest = "sha256";

    private readonly ZipArchive zip = new(stream, mode, leaveOpen: true);
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    /// <summary>Writes an array whose first axis comes a piece at a time.</summary>
    public void Write<T>(string name, string type, long[] shape, int pieces, Func<int, ReadOnlySpan<T>> piece)
        where T : unmanaged
    {
        using Stream entry = Create($"{name}.npy");
        Put(entry, NpyHeader.Bytes(type, shape));
        for (int index = 0; index < pieces; index++)
            Put(entry, MemoryMarshal.AsBytes(piece(index)));
    }

    public void WriteBytes(string name, ReadOnlySpan<byte> bytes)
    {
        using Stream entry = Create(name);
        Put(entry, bytes);
    }

    public void Seal() => WriteBytes(Digest, hash.GetCurrentHash());

    /// <summary>Checks that an array has the given shape, and only then asks for room to read its pieces into.</summary>
    public void Read<T>(string name, string type, long[] shape, int pieces, Func<int, Span<T>> piece)
        where T : unmanaged
    {
        byte[] expected = NpyHeader.Bytes(type, shape),
            header = new byte[expected.Length];
        ZipArchiveEntry found = Find($"{name}.npy");
        if (found.Length != shape.Aggregate((double)Marshal.SizeOf<T>(), (bytes, axis) => bytes * axis) + header.Length)
            throw new InvalidDataException($"Its array '{name}' has the wrong size.");
        using Stream entry = found.Open();
        Get(entry, header);
        for (int index = 0; index < pieces; index++)
            Get(entry, MemoryMarshal.AsBytes(piece(index)));
    }

    public byte[] ReadBytes(string name)
    {
        ZipArchiveEntry found = Find(name);
        byte[] bytes = new byte[found.Length];
        using Stream entry = found.Open();
        Get(entry, bytes);
        return bytes;
    }

    public void Verify()
    {
        if (!hash.GetCurrentHash().SequenceEqual(ReadBytes(Digest)))
            throw new InvalidDataException("Its checksum does not match.");
    }

    public void Dispose()
    {
        zip.Dispose();
        hash.Dispose();
    }

    private Stream Create(string name)
    {
        ZipArchiveEntry entry = zip.CreateEntry(name, CompressionLevel.NoCompression);

        // A fixed date makes equal results equal files.
        entry.LastWriteTime = new DateTime(2000, 1, 1, 0, 0, 0, DateTimeKind.Local);
        return entry.Open();
    }

    private ZipArchiveEntry Find(string name) =>
        zip.GetEntry(name) is { } entry && entry.Length <= stream.Length
            ? entry
            : throw new InvalidDataException($"It has no usable entry '{name}'.");

    private void Put(Stream entry, ReadOnlySpan<byte> bytes)
    {
        hash.AppendData(bytes);
        entry.Write(bytes);
    }

    private void Get(Stream entry, Span<byte> bytes)
    {
        entry.ReadExactly(bytes);
        hash.AppendData(bytes);
    }
}
