using System.Text.Json;

namespace SpaceTimeDsl.Numerics;

/// <summary>One of a few values, each under the same name on the command line, in the help and in JSON.</summary>
internal class ChoiceForm(params ChoiceForm.Named[] choices) : ValueForm
{
    public bool Offers(object value) => Array.Exists(choices, choice => choice.Value.Equals(value));

    public virtual string NameOf(object value) => choices.First(choice => choice.Value.Equals(value)).Name;

    public override object Parse(string flag, string[] words) =>
        Find(words[0]) ?? throw Refusal(flag, Alternatives(marked: null), words[0]);

    public override IEnumerable<string> Spell(object value) => [NameOf(value)];

    public override string FillIn(string help, object? defaultValue) =>
        base.FillIn(help, defaultValue).Replace("{choices}", Alternatives(defaultValue), StringComparison.Ordinal);

    public override bool CanRead(JsonElement saved) => Read(saved) is not null;

    public override object? Read(JsonElement saved) => Find(saved.GetString());

    protected override void WritePresent(Utf8JsonWriter json, object value) => json.WriteStringValue(NameOf(value));

    private object? Find(string? name) =>
        Array.Find(choices, choice => choice.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Value;

    private string Alternatives(object? marked) =>
        string.Join(
            " or ",
            choices.Select(choice => choice.Value.Equals(marked) ? $"{choice.Name} (default)" : choice.Name)
        );

    internal sealed record Named(string Name, object Value);
}
