using System.Text.Json;
using System.Text.RegularExpressions;

namespace SpaceTimeDsl.Formats;

/// <summary>A value in one of Zarr's JSON documents. Asking for the wrong kind of value means that the document is malformed.</summary>
internal readonly partial struct ZarrMetadata(JsonElement value, string name)
{
    public bool IsAbsent => value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public bool IsFalse => value.ValueKind == JsonValueKind.False;

    public IEnumerable<string> Keys =>
        value.ValueKind == JsonValueKind.Object
            ? value.EnumerateObject().Select(member => Unescaped(() => member.Name))
            : [];

    public string? Text => value.ValueKind == JsonValueKind.String ? Unescaped(value.GetString) : null;

    /// <summary>A number with all its digits, or null.</summary>
    public string? Digits => value.ValueKind == JsonValueKind.Number ? value.GetRawText() : null;

    public double Number =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) ? number : throw Malformed();

    public long Whole =>
        value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out long whole) && whole >= 0
            ? whole
            : throw Malformed();

    public long[] Lengths =>
        value.ValueKind == JsonValueKind.Array ? Array.ConvertAll(Items, item => item.Whole) : throw Malformed();

    /// <summary>Version 3 names an extension by a text, or by an object with a name and a configuration.</summary>
    public string ExtensionName => Text ?? this["name"].Text ?? throw Malformed();

    public ZarrMetadata[] Items =>
        IsAbsent ? []
        : value.ValueKind == JsonValueKind.Array ? Wrap(value.EnumerateArray(), name)
        : throw Malformed();

    public ZarrMetadata this[string key] =>
        new(value.ValueKind == JsonValueKind.Object ? Member(value, key) : default, key);

    /// <summary>Absent if the store lacks the key.</summary>
    public static ZarrMetadata Read(ZarrStore store, string key)
    {
        if (store.Read(key) is not byte[] bytes)
            return new(default, key);
        try
        {
            // Python writes NaN and Infinity bare, which JSON does not allow.
            string text =
                bytes.Length <= Limits.HeaderBytes
                    ? System.Text.Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF')
                    : throw new JsonException("It is longer than 64 MiB.");
            return new(
                JsonElement.Parse(
                    TextOrNonNumber().Replace(text, match => match.Value[0] == '"' ? match.Value : $"\"{match.Value}\"")
                ),
                key
            );
        }
        catch (JsonException error)
        {
            throw new InvalidDataException(
                $"{UserText.Quote(key)} is not JSON: {UserText.Printable(error.Message)}",
                error
            );
        }
    }

    /// <summary>The members that are texts or numbers.</summary>
    public Dictionary<string, object> Attributes()
    {
        Dictionary<string, object> attributes = [];
        foreach (
            JsonProperty member in value.ValueKind == JsonValueKind.Object ? value.EnumerateObject().ToArray() : []
        )
        {
            string key = Unescaped(() => member.Name);
            ZarrMetadata[] items =
                member.Value.ValueKind == JsonValueKind.Array
                    ? Wrap(member.Value.EnumerateArray(), key)
                    : [new(member.Value, key)];
            if (items is [{ Text: string text }])
            {
                attributes[key] = text;
            }
            else if (items.All(item => item.Digits is not null))
            {
                attributes[key] = new Numbers(
                    Array.ConvertAll(items, item => item.Number),
                    items.All(item => !item.Digits.ContainsAny('.', 'e', 'E'))
                );
            }
        }

        return attributes;
    }

    public InvalidDataException Malformed() => new($"Its metadata lacks a usable {UserText.Quote(name)}.");

    private static ZarrMetadata[] Wrap(IEnumerable<JsonElement> items, string name) =>
        [.. items.Select(item => new ZarrMetadata(item, name))];

    private static JsonElement Member(JsonElement parent, string key) =>
        Unescaped(() => parent.TryGetProperty(key, out JsonElement member) ? member : default);

    /// <summary>Escapes are undone only when a text or a key is read or compared, and half a surrogate pair fails then.</summary>
    private static T Unescaped<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException error)
        {
            throw new InvalidDataException("Its metadata holds a text that is not Unicode.", error);
        }
    }

    [GeneratedRegex(@"""(?>[^""\\]|\\.)*""?|NaN|-?Infinity")]
    private static partial Regex TextOrNonNumber();
}
