using System.Globalization;

namespace SpaceTimeDsl.Formats;

/// <summary>The tables of a result, for people and other programs to read.</summary>
internal static class SavedTables
{
    public static readonly string[] Names = ["labels.csv", "eigenvalues.csv", "eigenvectors.csv"];

    public static void Write(
        StagedOutput output,
        Trajectories trajectories,
        Spectrum spectrum,
        CoherentSets sets,
        Execution execution
    )
    {
        int soft = sets.Options.Method == ClusterMethod.Seba ? sets.Sizes.Count : 0;
        output.WriteText(Names[0], writer =>
            CsvWriter.Rows(
                writer,
                Header("id,cluster,firmness", "membership", 0, soft),
                trajectories.Count,
                execution,
                (line, row) =>
                {
                    line.Append(
                        CultureInfo.InvariantCulture,
                        $"{UserText.Cell(trajectories.IdOf(row))},{sets.Labels[row]},{sets.Firmness[row]:0.####}"
                    );
                    for (int set = 0; set < soft; set++)
                        line.Append(CultureInfo.InvariantCulture, $",{sets.Membership(set)[row]:0.####}");
                    line.Append('\n');
                }
            )
        );
        output.WriteText(Names[1], writer =>
            CsvWriter.Rows(writer, "index,real,imaginary,generator,residual", spectrum.Count, execution, (line, i) =>
                line.Append(
                    CultureInfo.InvariantCulture,
                    $"{i + 1},{spectrum.Eigenvalues[i]},{spectrum.ImaginaryParts[i]},{spectrum.GeneratorEigenvalues[i]},{spectrum.Residuals[i]}\n"
                )
            )
        );
        output.WriteText(Names[2], writer =>
            CsvWriter.Rows(writer, Header("id", "xi", 1, spectrum.Count), trajectories.Count, execution, (line, row) =>
            {
                line.Append(UserText.Cell(trajectories.IdOf(row)));
                for (int vector = 0; vector < spectrum.Count; vector++)
                    line.Append(CultureInfo.InvariantCulture, $",{spectrum.Eigenvector(vector)[row]}");
                line.Append('\n');
            })
        );
    }

    public static void WriteSweep(StagedOutput output, string name, EpsSweep sweep)
    {
        int most = sweep.Points.Max(point => point.GeneratorEigenvalues.Count);
        output.WriteText(name, writer =>
            CsvWriter.Rows(
                writer,
                Header("eps,nonzeros,density,components,sensitivity", "generator", 1, most),
                sweep.Points.Count,
                Execution.Default,
                (line, i) =>
                {
                    SweepPoint point = sweep.Points[i];
                    line.Append(
                        CultureInfo.InvariantCulture,
                        $"{point.Eps},{point.Nonzeros},{point.Density},{point.Components},{point.Sensitivity}"
                    );
                    for (int value = 0; value < most; value++)
                    {
                        line.Append(
                            CultureInfo.InvariantCulture,
                            $",{(value < point.GeneratorEigenvalues.Count ? point.GeneratorEigenvalues[value] : (double?)null)}"
                        );
                    }

                    line.Append('\n');
                }
            )
        );
    }

    private static string Header(string start, string stem, int first, int count) =>
        string.Concat(Enumerable.Range(first, count).Select(index => Invariant($",{stem}{index}")).Prepend(start));
}
