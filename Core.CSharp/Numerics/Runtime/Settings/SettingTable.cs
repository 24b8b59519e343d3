using System.Text.Json;

namespace SpaceTimeDsl.Numerics;

/// <summary>All settings of a record of options, in the order of their keys in a summary.</summary>
internal sealed class SettingTable<TOptions>(params Setting<TOptions>[] settings)
    where TOptions : class, new()
{
    /// <summary>The flags of those settings that have one.</summary>
    public string[] Flags => [.. settings.Where(setting => setting.HasFlag).Select(setting => setting.Flag)];

    /// <summary>The settings that a result's JSON has keys for.</summary>
    public Setting<TOptions>[] Recorded => Array.FindAll(settings, setting => setting.IsRecorded);

    /// <summary>Applies the assignments that are to its own settings. Of two to one setting, the later wins.</summary>
    /// <exception cref="InputException">A value fails its check, or has no meaning under the others.</exception>
    public TOptions Apply(TOptions options, IEnumerable<Assignment> assignments)
    {
        foreach (Setting<TOptions> setting in settings)
        {
            Assignment? last = assignments.LastOrDefault(assignment => assignment.Setting == setting);
            if (last is null)
                continue;
            if (!setting.AppliesTo(options))
                throw new InputException(setting.Requires!.Refusal);
            options = setting.With(options, last.Value);
        }

        return options;
    }

    /// <summary>
    /// The words of a command line that give these options: each flag that departs from its default, and each that
    /// another setting has given a meaning.
    /// </summary>
    public List<string> Spell(TOptions options)
    {
        List<string> words = [];
        foreach (Setting<TOptions> setting in settings)
        {
            bool matters = setting.Requires is null ? !setting.IsDefaultIn(options) : setting.AppliesTo(options);
            if (setting.HasFlag && matters && setting.ValueIn(options) is object value)
            {
                words.Add(setting.Flag);
                words.AddRange(setting.Form.Spell(value));
            }
        }

        return words;
    }

    /// <summary>Writes a key for each recorded setting into an open JSON object, whether it applies or not.</summary>
    public void Write(Utf8JsonWriter json, TOptions options)
    {
        foreach (Setting<TOptions> setting in Recorded)
        {
            json.WritePropertyName(setting.Name);
            setting.Form.Write(json, setting.ValueIn(options));
        }
    }

    /// <summary>Whether <see cref="Read"/> recovers all that was set. A user's own code is never saved.</summary>
    public bool CanRestore(JsonElement saved) =>
        Array.TrueForAll(Recorded, setting =>
            SavedValue(saved, setting) is not { } value || setting.Form.CanRead(value)
        );

    /// <summary>
    /// Applies the values in a JSON object. A setting that the object lacks stays as it is, so that a result that was
    /// saved before the setting existed still opens.
    /// </summary>
    public TOptions Read(TOptions options, JsonElement saved)
    {
        foreach (Setting<TOptions> setting in Recorded)
        {
            if (SavedValue(saved, setting) is { } value && setting.Form.CanRead(value))
                options = setting.With(options, setting.Form.Read(value));
        }

        return options;
    }

    private static JsonElement? SavedValue(JsonElement saved, Setting setting) =>
        saved.TryGetProperty(setting.Name, out JsonElement value) && value.ValueKind != JsonValueKind.Null
            ? value
            : null;
}
