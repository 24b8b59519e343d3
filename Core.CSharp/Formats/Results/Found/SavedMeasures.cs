using System.Text.Json;

namespace SpaceTimeDsl.Formats;

/// <summary>The part of a <see cref="StateFile"/> that holds what is known of each found set.</summary>
internal static class SavedMeasures
{
    /// <summary>As set × time × (the centre's coordinates, then the radius).</summary>
    private const string TracksName = "tracks";

    public static void Describe(Utf8JsonWriter json, IReadOnlyList<FoundSet> sets)
    {
        json.WriteStartArray("sets");
        foreach (FoundSet set in sets)
            Describe(json, set);
        json.WriteEndArray();
    }

    public static void Write(SavedArchive archive, FoundSets found, int dimensions)
    {
        using var tracks = archive.CreateArray<double>(TracksName, found.Sets.Count, found.Times.Count, dimensions + 1);
        foreach (SetPlace place in found.Sets.SelectMany(set => set.Track))
            tracks.Write([.. place.Centre, place.Radius]);
    }

    public static FoundSet[] Read(JsonElement description, SavedArchive archive, int timeCount, int dimensions)
    {
        JsonElement[] described = [.. description.GetProperty("sets").EnumerateArray()];
        using var tracks = archive.OpenArray<double>(TracksName, described.Length, timeCount, dimensions + 1);
        var sets = new FoundSet[described.Length];
        double[] numbers = new double[dimensions + 1];
        for (int number = 0; number < sets.Length; number++)
        {
            var track = new SetPlace[timeCount];
            for (int time = 0; time < timeCount; time++)
            {
                tracks.Read(numbers);
                track[time] = new(numbers[..dimensions], numbers[dimensions]);
            }

            sets[number] = Read(described[number], number, track);
        }

        return sets;
    }

    private static void Describe(Utf8JsonWriter json, FoundSet set)
    {
        json.WriteStartObject();
        json.WriteBoolean("eddy", set.Kind == SetKind.Eddy);
        json.WriteNumber("size", set.Size);
        if (set.Parent is int parent)
            json.WriteNumber("parent", parent);
        if (set.Sense is RotationSense sense)
            json.WriteBoolean("clockwise", sense == RotationSense.Clockwise);
        if (set.IsCyclonic is bool isCyclonic)
            json.WriteBoolean("cyclonic", isCyclonic);
        WriteMeasure(json, "score", set.Score);
        WriteMeasure(json, "contrast", set.Contrast);
        WriteMeasure(json, "radius", set.Radius);
        WriteMeasure(json, "driftSpeed", set.DriftSpeed);
        WriteMeasure(json, "rotationPeriod", set.RotationPeriod);
        WriteMeasure(json, "growth", set.Growth);
        WriteMeasure(json, "survival", set.Survival);
        json.WriteEndObject();
    }

    private static FoundSet Read(JsonElement set, int number, SetPlace[] track) =>
        new()
        {
            Number = number,
            Kind = set.GetProperty("eddy").GetBoolean() ? SetKind.Eddy : SetKind.Region,
            Size = set.GetProperty("size").GetInt32(),
            Parent = SavedSnapshots.Optional(set, "parent")?.GetInt32(),
            Sense = SavedSnapshots.Optional(set, "clockwise")?.GetBoolean() switch
            {
                true => RotationSense.Clockwise,
                false => RotationSense.Anticlockwise,
                null => null,
            },
            IsCyclonic = SavedSnapshots.Optional(set, "cyclonic")?.GetBoolean(),
            Score = Measure(set.GetProperty("score")),
            Contrast = Measure(set.GetProperty("contrast")),
            Radius = Measure(set.GetProperty("radius")),
            DriftSpeed = OptionalMeasure(set, "driftSpeed"),
            RotationPeriod = OptionalMeasure(set, "rotationPeriod"),
            Growth = Measure(set.GetProperty("growth")),
            Survival = Measure(set.GetProperty("survival")),
            Track = track.AsReadOnly(),
        };

    /// <summary>As text, since JSON has no number for the growth of a set that starts as a point.</summary>
    private static void WriteMeasure(Utf8JsonWriter json, string key, double? measure)
    {
        if (measure is double known)
            json.WriteString(key, Invariant($"{known}"));
    }

    private static double Measure(JsonElement text) =>
        double.Parse(text.GetString()!, System.Globalization.CultureInfo.InvariantCulture);

    private static double? OptionalMeasure(JsonElement set, string key) =>
        set.TryGetProperty(key, out JsonElement text) ? Measure(text) : null;
}
