namespace SpaceTimeDsl.Formats;

/// <summary>A Zarr codec's name and its configuration.</summary>
internal readonly record struct Codec(string Name, ZarrMetadata Settings)
{
    /// <summary>Whether it turns texts of any length into bytes.</summary>
    public bool HoldsTexts => Name is "vlen-utf8" or "vlen-bytes";

    public bool IsSharding => Name == "sharding_indexed";

    /// <summary>From a list of version 3.</summary>
    public static Codec[] ListOf(ZarrMetadata codecs)
    {
        ZarrMetadata[] items = codecs.Items;
        if (items.Length is 0 or > Limits.Nesting)
            throw codecs.Malformed();
        return Array.ConvertAll(items, codec => new Codec(codec.ExtensionName, codec["configuration"]));
    }
}
