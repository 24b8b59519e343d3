namespace SpaceTimeDsl.Formats;

/// <summary>Reads consecutive elements as they are stored, from an index in storage order. May be called concurrently.</summary>
internal delegate void ElementReader(long index, Span<byte> elements);

/// <summary>The numbers of an attribute.</summary>
internal sealed record Numbers(double[] Values, bool AreWhole)
{
    public static Numbers Of(NumberType type, Span<byte> bytes)
    {
        double[] values = new double[bytes.Length / type.Size];
        type.Decode(bytes, values);
        return new(values, type.Kind != 'f');
    }
}

/// <summary>A named array in a netCDF, HDF5, Zarr, MAT or .npz file. Nothing of it is read until a range is asked for.</summary>
/// <param name="Name">With its groups, as in "run/lon".</param>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Type">How an element is stored.</param>
/// <param name="Read">Reads a range of elements.</param>
internal sealed record Variable(string Name, long[] Shape, ElementType Type, ElementReader Read)
{
    /// <summary>A name per axis, in the formats that have them.</summary>
    public string[]? Dimensions { get; init; }

    /// <summary>Each is a string or <see cref="Numbers"/>.</summary>
    public Dictionary<string, object> Attributes { get; init; } = [];

    public bool FirstAxisFastest { get; init; }

    /// <summary>What unwritten elements hold, if that means that they are missing and no attribute says otherwise.</summary>
    public double? DefaultFill { get; init; }

    /// <summary>The bytes that it takes on disk, if they are not those of the file.</summary>
    public Func<long>? StoredBytes { get; init; }

    public long Count => Limits.Count(Shape);

    public string ShortName => Name[(Name.LastIndexOf('/') + 1)..];

    public string Quoted => UserText.Quote(Name);

    public string? Units => (Type.Units ?? Text("units") ?? Text("unit"))?.Trim();

    /// <summary>A variable of texts that are already in memory.</summary>
    public static Variable OfTexts(string name, long[] shape, Func<IEnumerable<string?>> read)
    {
        List<string> texts = [];
        var elements = new Lazy<byte[]>(() => ElementType.Enlist(texts, read()));
        return new(name, shape, ElementType.Listed(texts), (index, target) =>
            elements.Value.AsSpan((int)index * sizeof(int), target.Length).CopyTo(target)
        );
    }

    public string? Text(string attribute) => Attributes.GetValueOrDefault(attribute) as string;

    /// <summary>Some writers put a number in a text attribute.</summary>
    public Numbers? NumbersOf(string attribute) =>
        Attributes.GetValueOrDefault(attribute) switch
        {
            Numbers { Values.Length: > 0 } numbers => numbers,
            string text when RecordLines.ValueOf(text) is var value && !double.IsNaN(value) => new(
                [value],
                double.IsInteger(value)
            ),
            _ => null,
        };

    /// <summary>netCDF stores texts as arrays of single characters, whose last axis runs along each text.</summary>
    public Variable WithCharactersJoined()
    {
        if (
            Type is not { Text: not null, Size: 1 }
            || Dimensions is not [.. var others, _]
            || Shape[^1] is 0 or > Limits.TextBytes
        )
        {
            return this;
        }

        (long length, ElementReader read) = (Shape[^1], Read);
        return this with
        {
            Shape = Shape[..^1],
            Dimensions = others,
            Type = ElementType.Characters(length),
            Read = (index, elements) => read(index * length, elements),
        };
    }
}
