using System.Globalization;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>The tables of found sets, for people and other programs to read. What is not known is left empty.</summary>
internal sealed class FoundTables(FoundSets found, ISliceSource source, Execution execution)
{
    private const string SetsName = "sets.csv";
    private const string TracksName = "tracks.csv";

    public static readonly string[] Names = [SavedTables.LabelsName, SetsName, TracksName];

    private readonly string[] times = [.. found.Times.Select(time => TimeCell(source.Description, time))];

    private static CultureInfo Plain => CultureInfo.InvariantCulture;

    private string RadiusColumn => "radius" + Suffix(found.LengthUnit);

    private string DriftColumn =>
        found is { LengthUnit: null, TimeUnit: null }
            ? "drift_speed"
            : $"drift_speed{Suffix(found.LengthUnit)}_per_{found.TimeUnit ?? "time_unit"}";

    /// <summary>The first time at which enough of a set's members are seen to place it.</summary>
    public static int FirstPlaced(FoundSet set) =>
        set.Track.Index().FirstOrDefault(place => !double.IsNaN(place.Item.Radius)).Index;

    public void Write(StagedOutput output)
    {
        output.WriteText(SavedTables.LabelsName, WriteLabels);
        output.WriteText(SetsName, WriteSets);
        output.WriteText(TracksName, WriteTracks);
    }

    private static string TimeCell(TrajectoryDescription clock, double time) =>
        clock.Calendar is null ? Invariant($"{time}") : TimeText.Instant(clock, time);

    private static string Suffix(string? unit) => unit is null ? "" : $"_{unit}";

    private static void AppendNumbers(StringBuilder line, params IEnumerable<double> numbers)
    {
        foreach (double number in numbers)
        {
            line.Append(',');
            if (double.IsFinite(number))
                line.Append(Plain, $"{number}");
        }
    }

    private void WriteLabels(TextWriter writer) =>
        CsvWriter.Table(writer, "id,cluster", source.Count, execution, (line, row) =>
            line.Append(Plain, $"{UserText.Cell(source.IdOf(row))},{found.Labels[row]}")
        );

    private void WriteSets(TextWriter writer)
    {
        string[] columns =
        [
            "set,kind,parent,size,score,contrast,first_time",
            .. CoordinateColumns("first_centre_"),
            RadiusColumn,
            DriftColumn,
            "sense,polarity",
            "rotation_period" + Suffix(found.TimeUnit),
            "growth,survival",
        ];
        CsvWriter.Table(writer, string.Join(',', columns), found.Sets.Count, execution, AppendSet);
    }

    private void AppendSet(StringBuilder line, int number)
    {
        FoundSet set = found.Sets[number];
        int first = FirstPlaced(set);
        string sense = set.Sense is RotationSense known ? FoundWords.Of(known) : "";
        string polarity = set.IsCyclonic is bool isCyclonic ? FoundWords.Polarity(isCyclonic) : "";

        line.Append(Plain, $"{number},{FoundWords.Of(set.Kind)},{set.Parent},{set.Size}");
        AppendNumbers(line, set.Score, set.Contrast);
        line.Append(',').Append(times[first]);
        AppendNumbers(line, set.Track[first].Centre);
        AppendNumbers(line, set.Radius, set.DriftSpeed ?? double.NaN);
        line.Append(Plain, $",{sense},{polarity}");
        AppendNumbers(line, set.RotationPeriod ?? double.NaN, set.Growth, set.Survival);
    }

    private void WriteTracks(TextWriter writer)
    {
        string header = string.Join(',', ["set,time", .. CoordinateColumns("centre_"), RadiusColumn]);
        CsvWriter.Table(writer, header, checked(found.Sets.Count * times.Length), execution, (line, row) =>
        {
            (int set, int time) = Math.DivRem(row, times.Length);
            SetPlace place = found.Sets[set].Track[time];
            line.Append(Plain, $"{set},{times[time]}");
            AppendNumbers(line, place.Centre);
            AppendNumbers(line, place.Radius);
        });
    }

    /// <summary>The prefix keeps a coordinate from taking the name of another column.</summary>
    private IEnumerable<string> CoordinateColumns(string prefix) =>
        source.Description.Coordinates!.Select(name => UserText.Cell(prefix + name));
}
