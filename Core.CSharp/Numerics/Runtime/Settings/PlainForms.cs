using System.Globalization;
using System.Text.Json;

namespace SpaceTimeDsl.Numerics;

/// <summary>A double. JSON has no NaN or infinity, so those are written as null.</summary>
internal sealed class NumberForm : ValueForm
{
    public static double ParseWord(string flag, string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : throw Refusal(flag, "a number such as 0.01 or 1e-4", word);

    public override object Parse(string flag, string[] words) => ParseWord(flag, words[0]);

    public override object Read(JsonElement saved) => saved.GetDouble();

    protected override void WritePresent(Utf8JsonWriter json, object value)
    {
        if (double.IsFinite((double)value))
            json.WriteNumberValue((double)value);
        else
            json.WriteNullValue();
    }

    /// <summary>1e-8 rather than 1E-08.</summary>
    protected override string Show(object value) => base.Show(value).Replace("E-0", "e-", StringComparison.Ordinal);
}

/// <summary>An int.</summary>
internal sealed class WholeForm : ValueForm
{
    public static int ParseWord(string flag, string word) =>
        int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw Refusal(flag, "a whole number", word);

    public override object Parse(string flag, string[] words) => ParseWord(flag, words[0]);

    public override object Read(JsonElement saved) => saved.GetInt32();

    protected override void WritePresent(Utf8JsonWriter json, object value) => json.WriteNumberValue((int)value);
}

/// <summary>Bytes, as a long. Units are powers of 1024, whether typed 8G, 8GB or 8GiB, as in job schedulers.</summary>
internal sealed class ByteSizeForm : ValueForm
{
    private const string Units = "KMGT";
    private const double UnitRatio = 1024;
    private const double MostUnits = 1e6;

    public override object Parse(string flag, string[] words)
    {
        string bare = words[0].ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        int power = bare.Length == 0 ? 0 : 1 + Units.IndexOf(bare[^1], StringComparison.Ordinal);
        if (
            power > 0
            && double.TryParse(bare[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out double size)
            && size is > 0 and < MostUnits
        )
        {
            return (long)(size * Math.Pow(UnitRatio, power));
        }

        throw Refusal(flag, "a size such as 500MiB or 8GiB", words[0]);
    }

    public override IEnumerable<string> Spell(object value) => [Invariant($"{(long)value / UnitRatio}KiB")];

    public override object Read(JsonElement saved) => saved.GetInt64();

    protected override void WritePresent(Utf8JsonWriter json, object value) => json.WriteNumberValue((long)value);
}

/// <summary>A string, as it was typed.</summary>
internal sealed class TextForm : ValueForm
{
    public override object Parse(string flag, string[] words) => words[0];

    public override object? Read(JsonElement saved) => saved.GetString();

    protected override void WritePresent(Utf8JsonWriter json, object value) => json.WriteStringValue((string)value);
}

/// <summary>A bool, which a flag with no value turns on.</summary>
internal sealed class SwitchForm : ValueForm
{
    public override object Parse(string flag, string[] words) => true;

    public override IEnumerable<string> Spell(object value) => [];

    public override object Read(JsonElement saved) => saved.GetBoolean();

    protected override void WritePresent(Utf8JsonWriter json, object value) => json.WriteBooleanValue((bool)value);
}

/// <summary>A function or object of the caller's. It has no flag, and JSON says only whether it was set.</summary>
internal sealed class OwnCodeForm : ValueForm
{
    public override object Parse(string flag, string[] words) => throw new NotSupportedException();

    public override bool CanRead(JsonElement saved) => !saved.GetBoolean();

    public override object? Read(JsonElement saved) => null;

    protected override void WritePresent(Utf8JsonWriter json, object value) => json.WriteBooleanValue(true);

    protected override void WriteAbsent(Utf8JsonWriter json) => json.WriteBooleanValue(false);
}

/// <summary>Several values of one form, each a word of its own.</summary>
internal class ListForm<TItem>(ValueForm itemForm) : ValueForm
{
    public override object Parse(string flag, string[] words) =>
        Array.ConvertAll(words, word => (TItem)itemForm.Parse(flag, [word]));

    public override IEnumerable<string> Spell(object value) =>
        ((IEnumerable<TItem>)value).SelectMany(item => itemForm.Spell(item!));

    public override object Read(JsonElement saved) =>
        saved.EnumerateArray().Select(item => (TItem)itemForm.Read(item)!).ToArray();

    protected override void WritePresent(Utf8JsonWriter json, object value)
    {
        json.WriteStartArray();
        foreach (TItem item in (IEnumerable<TItem>)value)
            itemForm.Write(json, item);
        json.WriteEndArray();
    }
}
