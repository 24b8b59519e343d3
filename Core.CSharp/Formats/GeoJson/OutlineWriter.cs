using System.Text.Json;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Writes the outlines of found sets as GeoJSON (RFC 7946): a feature per set and time, on a line of its own. Only one
/// slice's outlines are in memory at a time.
/// </summary>
internal static class OutlineWriter
{
    public const string FileName = "outlines.geojson";

    private const int MostTimes = 32;
    private const double DateLine = -180;

    /// <param name="stream">Is left open.</param>
    /// <param name="found">The sets.</param>
    /// <param name="source">The trajectories in which they were found, at all or some of their times.</param>
    /// <param name="execution">Gives the threads, and cancels.</param>
    public static void Write(Stream stream, FoundSets found, ISliceSource source, Execution execution)
    {
        using var json = new Utf8JsonWriter(stream);
        stream.Write("""{"type":"FeatureCollection","features":["""u8);
        bool isFirst = true;
        foreach ((FoundSet set, int time, SetOutline outline) in Features(found, source, new Workers(execution)))
        {
            stream.Write(isFirst ? "\n"u8 : ",\n"u8);
            isFirst = false;
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            WriteProperties(json, set, set.Track[time], found.Times[time], source.Description);
            WriteGeometry(json, outline);
            json.WriteEndObject();
            json.Flush();
            json.Reset();
        }

        stream.Write("\n]}\n"u8);
    }

    private static IEnumerable<(FoundSet, int, SetOutline)> Features(
        FoundSets found,
        ISliceSource source,
        Workers workers
    )
    {
        if (found.Sets.Count == 0)
            yield break;
        var outliner = new Outliner(found, Sheet.Of(source, DateLine));

        // A GIS draws features in order, so a set comes after the regions that hold it.
        FoundSet[] largestFirst = [.. found.Sets.OrderByDescending(set => set.Size)];
        double[] allTimes = [.. found.Times];
        int times = Math.Min(MostTimes, source.TimeCount);
        for (int step = 0; step < times; step++)
        {
            int chosen = (int)Math.Round(step * (source.TimeCount - 1.0) / Math.Max(1, times - 1));
            int time = source.TimeCount == allTimes.Length ? chosen : Array.IndexOf(allTimes, source.Times[chosen]);
            using TimeSlice slice = source.Read(chosen);
            SetOutline[] atTime = outliner.At(time, slice.Memory, workers);
            foreach (FoundSet set in largestFirst.Where(set => !atTime[set.Number].IsEmpty))
                yield return (set, time, atTime[set.Number]);
        }
    }

    private static void WriteProperties(
        Utf8JsonWriter json,
        FoundSet set,
        SetPlace place,
        double time,
        TrajectoryDescription clock
    )
    {
        json.WriteStartObject("properties");
        json.WriteNumber("set", set.Number);
        json.WriteString("kind", set.Kind == SetKind.Eddy ? "eddy" : "region");
        WriteNumberOrNull(json, "parent", set.Parent);
        WriteNumberOrNull(json, "score", set.Score);
        json.WriteNumber("size", set.Size);
        WriteNumberOrNull(json, "radius", place.Radius);
        if (clock.Calendar is null)
            json.WriteNumber("time", time);
        else
            json.WriteString("time", TimeText.Instant(clock, time));
        json.WriteEndObject();
    }

    private static void WriteNumberOrNull(Utf8JsonWriter json, string name, double? value)
    {
        if (value is double number && double.IsFinite(number))
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }

    /// <summary>Always a MultiPolygon, since many programs want one type of geometry in a layer.</summary>
    private static void WriteGeometry(Utf8JsonWriter json, SetOutline outline)
    {
        json.WriteStartObject("geometry");
        json.WriteString("type", "MultiPolygon");
        json.WriteStartArray("coordinates");
        foreach (OutlinePolygon polygon in outline.Polygons)
        {
            json.WriteStartArray();
            foreach (OutlineRing ring in polygon.Rings)
                WriteRing(json, ring);
            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteRing(Utf8JsonWriter json, OutlineRing ring)
    {
        json.WriteStartArray();
        foreach (PlanePoint point in ring.Points.Append(ring.Points[0]))
        {
            json.WriteStartArray();
            json.WriteNumberValue(point.X);
            json.WriteNumberValue(point.Y);
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }
}
