using System.Text.Json;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// How one kind of value is typed after a flag, written as JSON and read back. Values are boxed, so that one form
/// serves a type and its nullable.
/// </summary>
internal abstract class ValueForm
{
    /// <summary>The error for a word that is not of the kind that a flag takes.</summary>
    public static InputException Refusal(string flag, string expected, string word) =>
        new($"{flag} takes {expected}, not {MessageText.Quote(word)}.");

    /// <summary>From the words that follow a flag.</summary>
    public abstract object Parse(string flag, string[] words);

    /// <summary>The inverse of <see cref="Parse"/>.</summary>
    public virtual IEnumerable<string> Spell(object value) => [Invariant($"{value}")];

    /// <summary>Replaces the placeholders in a setting's help.</summary>
    public virtual string FillIn(string help, object? defaultValue) =>
        defaultValue is null ? help : help.Replace("{default}", Show(defaultValue), StringComparison.Ordinal);

    public void Write(Utf8JsonWriter json, object? value)
    {
        if (value is null)
            WriteAbsent(json);
        else
            WritePresent(json, value);
    }

    /// <summary>False where the JSON only names something that cannot be made again from it.</summary>
    public virtual bool CanRead(JsonElement saved) => true;

    public abstract object? Read(JsonElement saved);

    protected abstract void WritePresent(Utf8JsonWriter json, object value);

    protected virtual void WriteAbsent(Utf8JsonWriter json) => json.WriteNullValue();

    /// <summary>A value in a line of help.</summary>
    protected virtual string Show(object value) => string.Join(' ', Spell(value));
}
