namespace SpaceTimeDsl.Formats;

/// <summary>Reads a variable of times: numbers with units and a calendar, or dates as text.</summary>
internal sealed class VariableTimes
{
    private readonly VariableValues values;
    private readonly ReadContext context;
    private readonly string? units;
    private readonly double[]? parsed;

    /// <param name="variable">The times.</param>
    /// <param name="file">Its file.</param>
    /// <param name="isAlone">Whether no other file has to be put on the same clock.</param>
    public VariableTimes(Variable variable, VariableFile file, bool isAlone)
    {
        values = new(variable, file.Path);
        context = file.Context;
        units = variable.Units;
        if (!variable.IsNumeric)
        {
            (parsed, Clock) = Parse();
            return;
        }

        try
        {
            Clock = TimeUnits.Decode([], units, variable.Text("calendar"), values.Place);
        }
        catch (InputException error) when (isAlone)
        {
            context.Warnings.Add($"{error.Message} The times were kept as plain numbers.");
            units = null;
            Clock = new();
        }
    }

    /// <summary>What the times mean.</summary>
    public TrajectoryDescription Clock { get; }

    /// <summary>Reads a range in storage order, with NaN for missing times.</summary>
    public double[] Read(long index, int count)
    {
        if (parsed is not null)
            return parsed[(int)index..((int)index + count)];
        double[] times = new double[count];
        values.Read(index, times);
        foreach (ref double time in times.AsSpan())
            time = context.IsFill(time) || double.IsInfinity(time) ? double.NaN : time;
        TimeUnits.Decode(times, units, values.Variable.Text("calendar"), values.Place);
        return times;
    }

    public double[] ReadAll() => Read(0, values.WholeLength());

    public void WarnOfRange(Portion read) => values.WarnOfRange(context, read);

    /// <summary>Each distinct text is parsed once.</summary>
    private (double[] Times, TrajectoryDescription Clock) Parse()
    {
        const int Missing = -1;
        string?[] texts = values.ReadAllTexts();
        var column = new TextColumn("element");
        int[] numbers = new int[texts.Length];
        for (int i = 0; i < texts.Length; i++)
            numbers[i] = NumberParser.IsMissing(texts[i]) ? Missing : column.NumberOf(texts[i], values.Place, i);

        (double[] distinct, DateTimeOffset? epoch) =
            column.Values.Count == 0
                ? ([], null)
                : TimeValues.Of(column, new(context.Options.DecimalMark), context.Options.DateOrder);
        double[] times = Array.ConvertAll(numbers, number => number == Missing ? double.NaN : distinct[number]);
        return (times, new() { Epoch = epoch });
    }
}
