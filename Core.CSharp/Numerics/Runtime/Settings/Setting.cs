using System.Text;

namespace SpaceTimeDsl.Numerics;

/// <summary>A value that a user gave to a setting, by a flag or in the DSL. It is checked when it is applied.</summary>
internal sealed record Assignment(Setting Setting, object? Value);

/// <summary>
/// One property of a record of options, as users meet it: its JSON key, its flag, its help and the form of its values.
/// It is declared beside the property, whose initialiser is its default and whose init accessor is its check.
/// </summary>
/// <param name="name">The JSON key, such as "dateOrder". The flag is the same in hyphens: --date-order.</param>
/// <param name="form">How values are typed and written.</param>
internal abstract class Setting(string name, ValueForm form)
{
    public string Name => name;

    public ValueForm Form => form;

    /// <summary>
    /// The flag's line of help, or null if there is no flag. "{default}" stands for the default, and "{choices}" for
    /// the names of a choice.
    /// </summary>
    public string? Help { get; init; }

    /// <summary>Whether a result's JSON has this key.</summary>
    public bool IsRecorded { get; init; } = true;

    public bool HasFlag => Help is not null;

    public string Flag => field ??= Hyphenated(name);

    /// <summary>The help, filled in.</summary>
    public string Usage => form.FillIn(Help ?? "", Default);

    protected abstract object? Default { get; }

    /// <summary>From the words that follow the flag.</summary>
    public Assignment Parse(string[] words) => new(this, form.Parse(Flag, words));

    private static string Hyphenated(string camelCase)
    {
        var flag = new StringBuilder("--");
        foreach (char letter in camelCase)
        {
            if (char.IsAsciiLetterUpper(letter))
                flag.Append('-');
            flag.Append(char.ToLowerInvariant(letter));
        }

        return flag.ToString();
    }
}

/// <summary>A setting of a certain record, whatever the type of its values.</summary>
internal abstract class Setting<TOptions>(string name, ValueForm form) : Setting(name, form)
    where TOptions : class, new()
{
    /// <summary>For a setting that has a meaning only under another, which must come before it in the table.</summary>
    public Precondition<TOptions>? Requires { get; init; }

    protected override object? Default => ValueIn(new TOptions());

    public bool AppliesTo(TOptions options) => Requires?.Holds(options) ?? true;

    public bool IsDefaultIn(TOptions options) => Equals(ValueIn(options), Default);

    public abstract object? ValueIn(TOptions options);

    public abstract TOptions With(TOptions options, object? value);
}

/// <summary>A setting, bound to its property.</summary>
internal sealed class Setting<TOptions, TValue>(
    string name,
    ValueForm form,
    Func<TOptions, TValue> get,
    Func<TOptions, TValue, TOptions> with
) : Setting<TOptions>(name, form)
    where TOptions : class, new()
{
    public Assignment To(TValue value) => new(this, value);

    public override object? ValueIn(TOptions options) => get(options);

    public override TOptions With(TOptions options, object? value) => with(options, (TValue)value!);
}

/// <summary>What the other options must be for a setting to be given, and what a user is told otherwise.</summary>
internal sealed record Precondition<TOptions>(Func<TOptions, bool> Holds, string Refusal);
