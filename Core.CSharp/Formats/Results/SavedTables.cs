using System.Globalization;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>The tables of a result, for people and other programs to read.</summary>
internal static class SavedTables
{
    public const string LabelsName = "labels.csv";

    private const string EigenvaluesName = "eigenvalues.csv";
    private const string EigenvectorsName = "eigenvectors.csv";

    public static readonly string[] Names = [LabelsName, EigenvaluesName, EigenvectorsName];

    private static CultureInfo Plain => CultureInfo.InvariantCulture;

    public static void Write(
        StagedOutput output,
        ISliceSource source,
        Spectrum spectrum,
        CoherentSets sets,
        Execution execution
    )
    {
        output.WriteText(LabelsName, writer => WriteLabels(writer, source, sets, execution));
        output.WriteText(EigenvaluesName, writer => WriteEigenvalues(writer, spectrum, execution));
        output.WriteText(EigenvectorsName, writer => WriteEigenvectors(writer, source, spectrum, execution));
    }

    public static void WriteSweep(StagedOutput output, string name, EpsSweep sweep)
    {
        int mostEigenvalues = sweep.Points.Max(point => point.GeneratorEigenvalues.Count);
        string header =
            "eps,nonzeros,density,components,sensitivity" + NumberedColumns("generator", 1, mostEigenvalues);

        void AppendPoint(StringBuilder line, int index)
        {
            SweepPoint point = sweep.Points[index];
            line.Append(Plain, $"{point.Eps},{point.Nonzeros},{point.Density},{point.Components},{point.Sensitivity}");
            foreach (double value in point.GeneratorEigenvalues)
                line.Append(Plain, $",{value}");
            line.Append(',', repeatCount: mostEigenvalues - point.GeneratorEigenvalues.Count);
        }

        output.WriteText(name, writer =>
            CsvWriter.Table(writer, header, sweep.Points.Count, Execution.Default, AppendPoint)
        );
    }

    private static void WriteLabels(TextWriter writer, ISliceSource source, CoherentSets sets, Execution execution)
    {
        int softSets = SavedSets.SoftCount(sets.Options, sets.Sizes.Count);
        string header = "id,cluster,firmness" + NumberedColumns("membership", 0, softSets);
        CsvWriter.Table(writer, header, source.Count, execution, (line, row) =>
        {
            line.Append(Plain, $"{UserText.Cell(source.IdOf(row))},{sets.Labels[row]},{sets.Firmness[row]:0.####}");
            for (int set = 0; set < softSets; set++)
                line.Append(Plain, $",{sets.Membership(set)[row]:0.####}");
        });
    }

    private static void WriteEigenvalues(TextWriter writer, Spectrum spectrum, Execution execution)
    {
        CsvWriter.Table(writer, "index,real,imaginary,generator,residual", spectrum.Count, execution, (line, pair) =>
        {
            line.Append(Plain, $"{pair + 1},{spectrum.Eigenvalues[pair]},{spectrum.ImaginaryParts[pair]}");
            line.Append(Plain, $",{spectrum.GeneratorEigenvalues[pair]},{spectrum.Residuals[pair]}");
        });
    }

    private static void WriteEigenvectors(
        TextWriter writer,
        ISliceSource source,
        Spectrum spectrum,
        Execution execution
    )
    {
        string header = "id" + NumberedColumns("xi", 1, spectrum.Count);
        CsvWriter.Table(writer, header, source.Count, execution, (line, row) =>
        {
            line.Append(UserText.Cell(source.IdOf(row)));
            for (int vector = 0; vector < spectrum.Count; vector++)
                line.Append(Plain, $",{spectrum.Eigenvector(vector)[row]}");
        });
    }

    /// <summary>Such as ",xi1,xi2,xi3".</summary>
    private static string NumberedColumns(string stem, int first, int count) =>
        string.Concat(Enumerable.Range(first, count).Select(number => Invariant($",{stem}{number}")));
}
