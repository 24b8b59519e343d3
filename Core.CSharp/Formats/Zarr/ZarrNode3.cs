using System.Globalization;

namespace SpaceTimeDsl.Formats;

/// <summary>A group or an array of Zarr's version 3, which has one document that extensions may add to.</summary>
internal sealed class ZarrNode3(ZarrMetadata document)
    : ZarrNode(document, version: 3, isArray: document["node_type"].Text == "array")
{
    public const string DocumentName = "zarr.json";

    private static readonly string[] KnownKeys =
    [
        "zarr_format",
        "node_type",
        "shape",
        "data_type",
        "chunk_grid",
        "chunk_key_encoding",
        "fill_value",
        "codecs",
        "attributes",
        "storage_transformers",
        "dimension_names",
    ];

    public override ZarrMetadata Attributes => Document["attributes"];

    public static ZarrNode? Find(ZarrStore store, string prefix)
    {
        ZarrMetadata document = ZarrMetadata.Read(store, prefix + DocumentName);
        return document.IsAbsent ? null : new ZarrNode3(document);
    }

    /// <summary>Little-endian, since the byte order is left to a codec. An unknown type keeps its name.</summary>
    public override string NumPyType()
    {
        ZarrMetadata type = Document["data_type"];
        string name = type.ExtensionName;
        ZarrMetadata settings = type["configuration"];
        return name switch
        {
            "string" => ZarrElements.ObjectType,
            "fixed_length_utf32" => Invariant($"<U{settings["length_bytes"].Whole / sizeof(uint)}"),
            "null_terminated_bytes" => Invariant($"|S{settings["length_bytes"].Whole}"),
            "numpy.datetime64" when settings["scale_factor"].Whole == 1 => $"<M8[{settings["unit"].Text}]",
            "numpy.timedelta64" when settings["scale_factor"].Whole == 1 => $"<m8[{settings["unit"].Text}]",
            _ => NumPyNumberType(name) ?? name,
        };
    }

    public override string[]? AxisNames() => NamesIn(Document["dimension_names"]);

    public override ChunkKeys ChunkKeys()
    {
        ZarrMetadata encoding = Document["chunk_key_encoding"];
        RequireNoExtensions(encoding);
        bool isDefault = encoding.ExtensionName == "default";
        string usualSeparator = isDefault ? "/" : ".";
        var keys = new ChunkKeys(encoding["configuration"]["separator"].Text ?? usualSeparator, StartWithC: isDefault);
        RequireUsable(keys);
        return keys;
    }

    public override long[] ChunkShape() => Document["chunk_grid"]["configuration"]["chunk_shape"].Lengths;

    public override Codec[] Codecs() => Codec.ListOf(Document["codecs"]);

    /// <summary>Turns "float64" into "&lt;f8", and so on.</summary>
    private static string? NumPyNumberType(string name)
    {
        string kind = name.TrimEnd("0123456789".ToCharArray());
        string bits = name[kind.Length..];
        if (kind is not ("int" or "uint" or "float") || bits is not ("8" or "16" or "32" or "64"))
            return null;
        int bytes = int.Parse(bits, CultureInfo.InvariantCulture) / 8;
        return Invariant($"<{kind[0]}{bytes}");
    }

    private void RequireNoExtensions(ZarrMetadata keyEncoding)
    {
        if (
            Document["chunk_grid"].ExtensionName != "regular"
            || keyEncoding.ExtensionName is not ("default" or "v2")
            || Document["storage_transformers"].Items.Length > 0
        )
        {
            throw new NotSupportedException("uses an extension for its chunk grid, its keys or its storage");
        }

        foreach (string key in Document.Keys.Except(KnownKeys))
        {
            if (!Document[key]["must_understand"].IsFalse)
                throw new NotSupportedException($"uses the extension {UserText.Quote(key)}");
        }
    }
}
