namespace SpaceTimeDsl.Formats;

/// <summary>A group or an array of Zarr's version 2, which has its attributes in a document of their own.</summary>
internal sealed class ZarrNode2 : ZarrNode
{
    public const string GroupDocumentName = ".zgroup";
    public const string ArrayDocumentName = ".zarray";

    private ZarrNode2(ZarrStore store, string prefix, ZarrMetadata document, bool isArray)
        : base(document, version: 2, isArray) => Attributes = ZarrMetadata.Read(store, prefix + ".zattrs");

    public override ZarrMetadata Attributes { get; }

    public override bool IsFortranOrder => Document["order"].Text == "F";

    public static ZarrNode? Find(ZarrStore store, string prefix)
    {
        ZarrMetadata array = ZarrMetadata.Read(store, prefix + ArrayDocumentName);
        if (!array.IsAbsent)
            return new ZarrNode2(store, prefix, array, isArray: true);
        ZarrMetadata group = ZarrMetadata.Read(store, prefix + GroupDocumentName);
        return group.IsAbsent ? null : new ZarrNode2(store, prefix, group, isArray: false);
    }

    /// <summary>A type that is not a text is a list of fields.</summary>
    public override string NumPyType() => Document["dtype"].Text ?? "record";

    /// <summary>The version has no names for axes, so xarray keeps them in an attribute.</summary>
    public override string[]? AxisNames() => NamesIn(Attributes["_ARRAY_DIMENSIONS"]);

    public override ChunkKeys ChunkKeys()
    {
        var keys = new ChunkKeys(Document["dimension_separator"].Text ?? ".", StartWithC: false);
        if (Document["order"].Text is not ("C" or "F"))
            throw Document.Malformed();
        RequireUsable(keys);
        return keys;
    }

    public override long[] ChunkShape() => Document["chunks"].Lengths;

    public override Codec[] Codecs()
    {
        ZarrMetadata[] chain = [.. Document["filters"].Items, Document["compressor"]];
        return [.. chain.Where(codec => !codec.IsAbsent).Select(codec => new Codec(codec["id"].ExtensionName, codec))];
    }
}
