using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Everything that reopening a result needs, exactly, in one file that no spreadsheet will rewrite. A later format
/// must still read this one: see docs/results.md.
/// </summary>
/// <param name="Snapshots">All trajectories, at some of their times.</param>
/// <param name="TimesSeen">Per trajectory, its positions among all the original times.</param>
/// <param name="Spectrum">The eigenpairs.</param>
/// <param name="Sets">The sets.</param>
/// <param name="Context">JSON that the caller keeps alongside.</param>
internal sealed record SavedState(
    Trajectories Snapshots,
    int[] TimesSeen,
    Spectrum Spectrum,
    CoherentSets Sets,
    string Context
)
{
    public const string Name = "state.npz";

    /// <summary>A SHA-256 of the ids, times and positions that were analysed, whatever format they came in.</summary>
    public static string HashOf(Trajectories trajectories, Execution execution)
    {
        byte[][] slices = trajectories.FromSlices(
            [.. Enumerable.Range(0, trajectories.TimeCount)],
            new Workers(execution),
            (_, time) => SHA256.HashData(MemoryMarshal.AsBytes(trajectories.Slice(time)))
        );
        byte[][] parts = [.. slices, [], []];
        parts[^2] = SHA256.HashData(MemoryMarshal.AsBytes<double>([.. trajectories.Times]));
        parts[^1] = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', trajectories.Ids)));
        return Convert.ToHexStringLower(SHA256.HashData([.. parts.SelectMany(part => part)]));
    }

    public static SavedState Read(string folder, Execution execution)
    {
        string path = Path.Combine(folder, Name);
        if (!File.Exists(path))
        {
            throw new InputException(
                $"{folder} holds no saved result: it has no {Name}. Name a folder that 'spacetime run --out' or 'save' wrote."
            );
        }

        return Files.Reading(path, () =>
        {
            using FileStream stream = Files.Open(path);
            try
            {
                using var archive = new SavedArchive(stream, ZipArchiveMode.Read);
                return Read(archive, path, execution);
            }
            catch (Exception error)
                when (error
                        is JsonException
                            or KeyNotFoundException
                            or InvalidOperationException
                            or FormatException
                            or OverflowException
                            or ArgumentException
                            or NotSupportedException
                )
            {
                throw new InvalidDataException("Its description is malformed.", error);
            }
        });
    }

    public void Write(Stream stream)
    {
        using var archive = new SavedArchive(stream, ZipArchiveMode.Create);
        int count = Snapshots.Count,
            soft = Sets.Options.Method == ClusterMethod.Seba ? Sets.Sizes.Count : 0;
        archive.WriteBytes("description.json", Describe());
        archive.Write<int>("indices", "i4", [3, count], 3, piece => piece == 0 ? [.. Sets.Labels]
            : piece == 1 ? Spectrum.Connectivity.Labels
            : TimesSeen);
        archive.Write<double>("eigenvalues", "f8", [Spectrum.Count, 3], Spectrum.Count, i =>
            new[] { Spectrum.Eigenvalues[i], Spectrum.ImaginaryParts[i], Spectrum.Residuals[i] }
        );
        archive.Write("eigenvectors", "f8", [Spectrum.Count, count], Spectrum.Count, Spectrum.Eigenvector);
        archive.Write("memberships", "f8", [1 + soft, count], 1 + soft, piece =>
            piece == 0 ? Sets.Firmness.ToArray() : Sets.Membership(piece - 1)
        );
        archive.Write(
            "positions",
            "f8",
            [Snapshots.TimeCount, count, Snapshots.Dimensions],
            Snapshots.TimeCount,
            Snapshots.Slice
        );
        archive.Seal();
    }

    private static SavedState Read(SavedArchive archive, string path, Execution execution)
    {
        JsonElement root = JsonElement.Parse(archive.ReadBytes("description.json"));
        int Whole(string key) => root.GetProperty(key).GetInt32();
        double Number(string key) => root.GetProperty(key).GetDouble();
        T[]? List<T>(string key, Func<JsonElement, T> item) =>
            root.TryGetProperty(key, out JsonElement list) ? [.. list.EnumerateArray().Select(item)] : null;
        if (Whole("formatVersion") != ResultFolder.FormatVersion)
        {
            throw new InputException(
                Invariant(
                    $"{path} has format version {Whole("formatVersion")}, and this version of SpaceTimeDsl reads up to {ResultFolder.FormatVersion}. Update it."
                )
            );
        }

        var clustering = new ClusterOptions
        {
            Method = root.GetProperty("seba").GetBoolean() ? ClusterMethod.Seba : ClusterMethod.KMeans,
            Restarts = Whole("restarts"),
            Seed = Whole("clusterSeed"),
            Threshold = Number("threshold"),
        };
        int count = Whole("trajectories"),
            pairs = Whole("pairs"),
            sets = Whole("sets"),
            soft = clustering.Method == ClusterMethod.Seba ? sets : 0;
        T[][] Rows<T>(string name, string type, int rows, int length)
            where T : unmanaged
        {
            List<T[]> read = [];
            archive.Read<T>(name, type, [rows, length], rows, _ =>
            {
                read.Add(new T[length]);
                return read[^1];
            });
            return [.. read];
        }

        int[][] indices = Rows<int>("indices", "i4", 3, count);
        double[][] values = Rows<double>("eigenvalues", "f8", pairs, 3),
            vectors = Rows<double>("eigenvectors", "f8", pairs, count),
            memberships = Rows<double>("memberships", "f8", 1 + soft, count);
        var description = new TrajectoryDescription
        {
            Ids = List("ids", id => id.GetString()!),
            Times = List("times", time => time.GetDouble()) ?? [],
            Coordinates = List("coordinates", name => name.GetString()!) ?? [],
            Epoch = root.TryGetProperty("epoch", out JsonElement epoch) ? epoch.GetDateTimeOffset() : null,
            ModelCalendar = root.TryGetProperty("calendar", out JsonElement calendar)
                ? CalendarRule.Named(calendar.GetString() ?? "") ?? throw new FormatException()
                : null,
            SecondsPerUnit = root.TryGetProperty("secondsPerUnit", out JsonElement unit) ? unit.GetDouble() : null,
            Geometry =
                root.TryGetProperty("depthScale", out JsonElement scale) ? Geometry.SphereWithDepth(scale.GetDouble())
                : root.GetProperty("sphere").GetBoolean() ? Geometry.Sphere
                : Geometry.Periodic(List("periods", period => period.GetDouble()) ?? []),
        };
        var store = new Lazy<PositionStore>(() =>
            new(count, description.Times.Count, description.Coordinates.Count, execution)
        );
        archive.Read<double>(
            "positions",
            "f8",
            [description.Times.Count, count, description.Coordinates.Count],
            description.Times.Count,
            time => store.Value[time]
        );
        archive.Verify();
        if (
            sets < 1
            || sets > pairs
            || indices[0].Any(label => label < -1 || label >= sets)
            || indices[0].Where(label => label >= 0).Distinct().Count() < sets
            || indices[1].Any(label => label < -1 || label >= count)
        )
        {
            throw new InvalidDataException("Its labels are out of range.");
        }

        var eigenpairs = new Eigenpairs(
            Array.ConvertAll(values, value => new Complex(value[0], value[1])),
            vectors,
            Array.ConvertAll(values, value => value[2]),
            Whole("products")
        );
        var solving = new SpectrumOptions
        {
            Eigenpairs = Whole("eigenpairs"),
            Tolerance = Number("tolerance"),
            Seed = Whole("seed"),
        };
        return new(
            new Trajectories(store.Value, description, execution),
            indices[2],
            new Spectrum(
                eigenpairs,
                new Components(indices[1], LargestFirst.Renumber(indices[1], indices[1].Max() + 1)),
                Number("eps"),
                solving
            ),
            new CoherentSets(indices[0], sets, memberships[0], soft > 0 ? memberships[1..] : null, clustering),
            root.GetProperty("context").GetRawText()
        );
    }

    private byte[] Describe()
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            void List<T>(string key, IEnumerable<T> items, Action<T> write)
            {
                json.WriteStartArray(key);
                foreach (T item in items)
                    write(item);
                json.WriteEndArray();
            }

            json.WriteStartObject();
            (string Key, double Value)[] numbers =
            [
                ("formatVersion", ResultFolder.FormatVersion),
                ("trajectories", Snapshots.Count),
                ("pairs", Spectrum.Count),
                ("sets", Sets.Sizes.Count),
                ("eps", Spectrum.Eps),
                ("eigenpairs", Spectrum.Options.Eigenpairs),
                ("tolerance", Spectrum.Options.Tolerance),
                ("seed", Spectrum.Options.Seed),
                ("products", Spectrum.Products),
                ("restarts", Sets.Options.Restarts),
                ("clusterSeed", Sets.Options.Seed),
                ("threshold", Sets.Options.Threshold),
            ];
            Array.ForEach(numbers, number => json.WriteNumber(number.Key, number.Value));
            json.WriteBoolean("seba", Sets.Options.Method == ClusterMethod.Seba);
            json.WriteBoolean("sphere", Snapshots.Geometry.IsSphere);
            List("periods", Snapshots.Geometry.Periods, json.WriteNumberValue);
            List("coordinates", Snapshots.Coordinates, json.WriteStringValue);
            List("times", Snapshots.Times, json.WriteNumberValue);
            if (Snapshots.Epoch is DateTimeOffset epoch)
                json.WriteString("epoch", epoch);
            if (Snapshots.Description.ModelCalendar is CalendarRule calendar)
                json.WriteString("calendar", calendar.Name);
            if (Snapshots.Description.SecondsPerUnit is double unit)
                json.WriteNumber("secondsPerUnit", unit);
            if (Snapshots.Geometry.DepthScale is double scale)
                json.WriteNumber("depthScale", scale);
            if (Snapshots.Description.Ids is { } ids)
                List("ids", ids, json.WriteStringValue);
            json.WritePropertyName("context");
            json.WriteRawValue(Context);
            json.WriteEndObject();
        }

        return bytes.ToArray();
    }
}
