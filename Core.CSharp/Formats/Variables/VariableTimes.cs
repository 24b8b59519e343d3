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
        (values, context, units) = (new(variable, file.Path), file.Context, variable.Units);
        if (variable.Type.Text is not null)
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
            (units, Clock) = (null, new());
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

    public void WarnOfRange(Team readers) => values.WarnOfRange(context, readers);

    private (double[], TrajectoryDescription) Parse()
    {
        string?[] texts = new string[VariableReader.Whole(values)];
        values.Read(0, texts);
        var column = new TextColumn("element");
        int[] numbers =
        [
            .. texts.Select(
                (text, index) => NumberParser.IsMissing(text) ? -1 : column.NumberOf(text, values.Place, index)
            ),
        ];
        (double[] distinct, DateTimeOffset? epoch) =
            column.Values.Count == 0
                ? ([], null)
                : TimeValues.Of(column, new(context.Options.DecimalMark), context.Options.DateOrder);
        return (
            Array.ConvertAll(numbers, number => number < 0 ? double.NaN : distinct[number]),
            new() { Epoch = epoch }
        );
    }
}
