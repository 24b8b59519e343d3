using System.Numerics;
using System.Text.Json;

namespace SpaceTimeDsl.Formats;

/// <summary>The part of a <see cref="StateFile"/> that holds the eigenpairs, and how they were solved for.</summary>
internal sealed class SavedSpectrum
{
    private const string ValuesName = "eigenvalues";
    private const string VectorsName = "eigenvectors";

    /// <summary>The key is there only if some component loses probability.</summary>
    private const string ClosedSizesKey = "closedSizes";

    /// <summary>The gaps as they were judged against the data. Only some files of format 1 have this key.</summary>
    private const string GapsKey = "gaps";

    // The columns of the array of eigenvalues.
    private const int RealPart = 0;
    private const int ImaginaryPart = 1;
    private const int Residual = 2;
    private const int Columns = 3;

    private readonly double[][] values;
    private readonly double[][] vectors;

    private SavedSpectrum(double[][] values, double[][] vectors)
    {
        this.values = values;
        this.vectors = vectors;
    }

    public static void Describe(Utf8JsonWriter json, Spectrum spectrum)
    {
        json.WriteNumber("eps", spectrum.Eps);
        SpectrumOptions.Settings.Write(json, spectrum.Options);
        json.WriteNumber("products", spectrum.Products);
        DescribeGaps(json, spectrum.Gap);
        if (spectrum.UnitEigenvalues == spectrum.Connectivity.Sizes.Length)
            return;
        json.WriteStartArray(ClosedSizesKey);
        foreach (int size in spectrum.ClosedSizes)
            json.WriteNumberValue(size);
        json.WriteEndArray();
    }

    public static void Write(SavedArchive archive, Spectrum spectrum)
    {
        using (var values = archive.CreateArray<double>(ValuesName, spectrum.Count, Columns))
        {
            for (int pair = 0; pair < spectrum.Count; pair++)
                values.Write([spectrum.Eigenvalues[pair], spectrum.ImaginaryParts[pair], spectrum.Residuals[pair]]);
        }

        using var vectors = archive.CreateArray<double>(VectorsName, spectrum.Count, spectrum.Size);
        for (int pair = 0; pair < spectrum.Count; pair++)
            vectors.Write(spectrum.Eigenvector(pair));
    }

    public static SavedSpectrum Read(SavedArchive archive, int pairs, int trajectories)
    {
        double[][] values = archive.ReadRows<double>(ValuesName, pairs, Columns);
        double[][] vectors = archive.ReadRows<double>(VectorsName, pairs, trajectories);
        return new(values, vectors);
    }

    /// <param name="description">The file's description.</param>
    /// <param name="componentOf">Per trajectory, its connected component; −1 if it never has a neighbour.</param>
    public Spectrum ToSpectrum(JsonElement description, int[] componentOf)
    {
        var eigenpairs = new Eigenpairs(
            Array.ConvertAll(values, row => new Complex(row[RealPart], row[ImaginaryPart])),
            vectors,
            Array.ConvertAll(values, row => row[Residual]),
            description.GetProperty("products").GetInt32()
        );
        SpectrumOptions options = SpectrumOptions.Settings.Read(new(), description);
        int[] componentSizes = LargestFirst.Renumber(componentOf, componentOf.Max() + 1);
        double eps = description.GetProperty("eps").GetDouble();
        int[] closedSizes = description.TryGetProperty(ClosedSizesKey, out JsonElement sizes)
            ? [.. sizes.EnumerateArray().Select(size => size.GetInt32())]
            : componentSizes;
        var components = new Components(componentOf, componentSizes);
        var spectrum = new Spectrum(eigenpairs, components, eps, options, closedSizes: closedSizes);
        if (!description.TryGetProperty(GapsKey, out JsonElement gaps))
            return spectrum;
        return spectrum.WithGap(new([.. gaps.EnumerateArray().Select(ReadGap)]));
    }

    /// <summary>JSON has no infinity, so the gap after the components has no ratio.</summary>
    private static void DescribeGaps(Utf8JsonWriter json, SpectralGap gaps)
    {
        json.WriteStartArray(GapsKey);
        foreach (GapCandidate gap in gaps.Candidates)
        {
            json.WriteStartObject();
            json.WriteNumber("count", gap.Count);
            if (double.IsFinite(gap.Ratio))
                json.WriteNumber("ratio", gap.Ratio);
            json.WriteBoolean("clear", gap.IsClear);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static GapCandidate ReadGap(JsonElement gap)
    {
        double ratio = gap.TryGetProperty("ratio", out JsonElement given) ? given.GetDouble() : double.PositiveInfinity;
        return new(gap.GetProperty("count").GetInt32(), ratio, gap.GetProperty("clear").GetBoolean());
    }
}
