namespace SpaceTimeDsl.Formats;

/// <summary>Lists the arrays of a Zarr hierarchy of version 2 or 3, with the names of their axes as xarray stores them.</summary>
internal sealed class ZarrReader(VariableFile file, ZarrStore store)
{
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

    private int nodes;

    public static void List(VariableFile file, ZarrStore store) => new ZarrReader(file, store).Visit("");

    private static string[]? AxisNames(ZarrMetadata names) =>
        names.Items.All(name => name.Text is not null)
            ? Array.ConvertAll(names.Items, name => name.Text!.TrimStart('/'))
            : null;

    private void Visit(string prefix)
    {
        if (prefix.Count('/') > Limits.Nesting || ++nodes > Limits.Variables)
            throw new InvalidDataException("Its groups are nested more than 32 deep, or number more than 100,000.");
        ZarrMetadata node = ZarrMetadata.Read(store, $"{prefix}zarr.json");
        bool isNew = !node.IsAbsent,
            isArray = isNew
                ? node["node_type"].Text == "array"
                : !(node = ZarrMetadata.Read(store, $"{prefix}.zarray")).IsAbsent;
        if (!isNew && !isArray && (node = ZarrMetadata.Read(store, $"{prefix}.zgroup")).IsAbsent)
            return;
        if (node["zarr_format"].Whole != (isNew ? 3 : 2))
            throw node["zarr_format"].Malformed();
        ZarrMetadata attributes = isNew ? node["attributes"] : ZarrMetadata.Read(store, $"{prefix}.zattrs");
        if (prefix == "")
            (file.Format, file.Attributes) = (isNew ? "zarr-3" : "zarr-2", attributes.Attributes());
        if (isArray)
        {
            Add(prefix, node, attributes, isNew);
            return;
        }

        foreach (string child in store.Children(prefix).Order(StringComparer.Ordinal))
            Visit($"{prefix}{child}/");
    }

    private void Add(string prefix, ZarrMetadata array, ZarrMetadata attributes, bool isNew)
    {
        string name =
            prefix == ""
                ? Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(file.Path))
                : prefix[..^1];
        string type = isNew ? ZarrElements.NumPyType(array["data_type"]) : array["dtype"].Text ?? "record";
        if (ZarrElements.Of(type, array["fill_value"]) is not ZarrElements elements)
        {
            file.PassOver(name, $"has the type {UserText.Quote(type)}");
            return;
        }

        // xarray marks missing values by the fill value in version 2, and in version 3 by an attribute, in Base64 if it is a float.
        Dictionary<string, object> named = attributes.Attributes();
        byte[] encoded = new byte[8];
        if (
            named.GetValueOrDefault("_FillValue") is string text
            && Convert.TryFromBase64String(text, encoded, out int length)
            && length == 8
            && text[^1] == '='
        )
        {
            named["_FillValue"] = Numbers.Of(new('f', 8, false), encoded);
        }

        long[] shape = array["shape"].Lengths;
        var variable = new Variable(name, shape, elements.Type, (_, _) => { })
        {
            Dimensions = AxisNames(isNew ? array["dimension_names"] : attributes["_ARRAY_DIMENSIONS"]),
            Attributes = named,
            DefaultFill = elements.FillNumber is not 0 ? elements.FillNumber : null,
            StoredBytes = () => store.StoredBytes(prefix),
        };

        // Writers leave out chunks that are all fill, so an absent chunk of zeros may be either data or loss.
        bool warns = elements.FillNumber == 0 && variable.Count > 1;
        void OnAbsent()
        {
            if (warns)
            {
                file.Context.Warnings.Add(
                    $"{file.Path}: some chunks of {variable.Quoted} are absent, and were read as its fill value 0. If they are lost, copy the store again."
                );
            }

            warns = false;
        }

        var chunks = new Lazy<ChunkedArray>(() => Chunks(prefix, array, isNew, elements, OnAbsent));
        file.Add(
            (variable with { Read = (index, target) => Read(chunks, variable, index, target) }).WithCharactersJoined()
        );
    }

    private void Read(Lazy<ChunkedArray> chunks, Variable variable, long index, Span<byte> target)
    {
        try
        {
            chunks.Value.Read(index, target);
        }
        catch (NotSupportedException error)
        {
            throw new InputException(
                $"{file.Path}: {variable.Quoted} {error.Message}, which cannot be read. Write it again with Blosc, Zstandard, gzip or no compressor.",
                error
            );
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"In {variable.Quoted}: {error.Message}", error);
        }
    }

    private ChunkedArray Chunks(string prefix, ZarrMetadata array, bool isNew, ZarrElements elements, Action onAbsent)
    {
        ZarrMetadata keys = array["chunk_key_encoding"];
        if (
            isNew
            && (
                array["chunk_grid"].ExtensionName != "regular"
                || keys.ExtensionName is not ("default" or "v2")
                || array["storage_transformers"].Items.Length > 0
            )
        )
        {
            throw new NotSupportedException("uses an extension for its chunk grid, its keys or its storage");
        }

        if (
            isNew
            && array.Keys.Except(KnownKeys).FirstOrDefault(key => !array[key]["must_understand"].IsFalse)
                is string unknown
        )
        {
            throw new NotSupportedException($"uses the extension {UserText.Quote(unknown)}");
        }

        bool startsWithC = isNew && keys.ExtensionName == "default";
        string separator = (isNew ? keys["configuration"]["separator"] : array["dimension_separator"]).Text
            ?? (startsWithC ? "/" : ".");
        if (
            separator is not ("/" or ".")
            || (!isNew && array["order"].Text is not ("C" or "F"))
            || array["filters"].Items.Length > Limits.Nesting
        )
        {
            throw array.Malformed();
        }

        long[] chunk = (isNew ? array["chunk_grid"]["configuration"]["chunk_shape"] : array["chunks"]).Lengths;
        Limits.RequireExpansion(
            Limits.ChunkLength(chunk, elements.Type.Size),
            store.StoredBytes(prefix),
            $"{file.Path}: a chunk of {UserText.Quote(prefix)}"
        );
        Codec[] codecs = isNew
            ? Codec.ListOf(array["codecs"])
            :
            [
                .. array["filters"]
                    .Items.Append(array["compressor"])
                    .Where(codec => !codec.IsAbsent)
                    .Select(codec => new Codec(codec["id"].ExtensionName, codec)),
            ];
        if (
            elements.Texts is not null
            && !codecs.Any(codec => codec.Name is "vlen-utf8" or "vlen-bytes" or "sharding_indexed")
        )
        {
            throw new NotSupportedException("holds Python objects");
        }

        var decoder = new ChunkDecoder(elements, onAbsent);
        return new(array["shape"].Lengths, chunk, elements.Type.Size, place =>
        {
            string[] parts = [.. place.Select(index => Invariant($"{index}"))];
            if (
                store.Read(
                    prefix
                        + string.Join(
                            separator,
                            startsWithC ? ["c", .. parts]
                                : parts is [] ? ["0"]
                                : parts
                        )
                )
                is not byte[] stored
            )
            {
                onAbsent();
                return elements.Filled(Limits.ChunkLength(chunk, elements.Type.Size));
            }

            byte[] decoded = decoder.Decode(stored, chunk, codecs);
            return !isNew && array["order"].Text == "F"
                ? ChunkDecoder.Untransposed(
                    decoded,
                    chunk,
                    [.. Enumerable.Range(0, chunk.Length).Reverse().Select(axis => (long)axis)],
                    elements.Type.Size
                )
                : decoded;
        });
    }
}
