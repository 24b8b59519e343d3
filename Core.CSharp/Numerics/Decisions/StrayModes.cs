namespace SpaceTimeDsl.Numerics;

/// <summary>
/// The eigenvectors that live on a handful of trajectories, and those trajectories. One that is seldom seen, or far
/// from the rest, hardly moves, and so has an eigenvalue near 1 as a coherent set has. All the others are the bulk.
/// </summary>
internal sealed class StrayModes
{
    /// <summary>An eigenvector peaks on the trajectories where it has this share of its largest magnitude.</summary>
    private const double PeakShare = 0.5;

    /// <summary>
    /// An eigenvector is stray if more than this share of its squared length is on strays. Where a stray one and one
    /// of the bulk have mixed, that picks exactly one of the two.
    /// </summary>
    private const double StrayWeight = 0.5;

    /// <summary>A stray stands out from what follows it if its 1 − λ is smaller by this factor.</summary>
    private const double StandsOut = 2;

    private readonly Spectrum spectrum;

    /// <summary>The members of components that are only a handful.</summary>
    private readonly int[] apart;

    /// <summary>Per eigenvector, the trajectories that it peaks on if it is stray, and otherwise null.</summary>
    private readonly int[]?[] peaks;

    public StrayModes(Spectrum spectrum)
    {
        this.spectrum = spectrum;
        Participations = Localisation.Participations(spectrum);
        apart = InSmallComponents();
        peaks = new int[spectrum.Count][];
        LargeClosedSizes = Array.FindAll(spectrum.ClosedSizes, size => !IsSmallComponent(size));

        // The eigenvalue 1 has a vector for each closed component, and those of the small ones come last.
        int units = Math.Min(spectrum.UnitEigenvalues, spectrum.Count);
        for (int index = LargeClosedSizes.Length; index < units; index++)
            peaks[index] = apart;

        int[] suspects = Suspects();
        for (int index = units; index < spectrum.Count && suspects.Length > 0; index++)
        {
            if (WeightOn(suspects, index) > StrayWeight)
                peaks[index] = [.. PeaksOf(index).Intersect(suspects)];
        }

        // Behind an absorbing boundary even Ξ₁ may be stray. If all are, there is no bulk to prefer to them.
        if (Array.TrueForAll(peaks, peak => peak is not null))
        {
            Array.Clear(peaks);
            apart = [];
        }

        // Where all is well mixed, the ordinary eigenvectors that end the spectrum live on single trajectories too.
        int lastSpread = Array.FindLastIndex(peaks, peak => peak is null);
        bool IsOrdinary(int index) =>
            index > lastSpread && !StandsOutFrom(index, spectrum.Count - 1) && !On(index).Intersect(apart).Any();
        Bulk = [.. Enumerable.Range(0, spectrum.Count).Where(index => peaks[index] is null || IsOrdinary(index))];
    }

    /// <summary>Per eigenvector, how many trajectories it lives on.</summary>
    public double[] Participations { get; }

    /// <summary>The indices of the eigenvectors that a search for gaps goes by.</summary>
    public int[] Bulk { get; }

    /// <summary>The sizes of the closed components that are more than a handful.</summary>
    public int[] LargeClosedSizes { get; }

    public double[] BulkEigenvalues => Array.ConvertAll(Bulk, index => spectrum.Eigenvalues[index]);

    private int LargestComponent => spectrum.Connectivity.Sizes[0];

    /// <summary>The trajectories that an eigenvector peaks on; none unless it is stray.</summary>
    public int[] On(int eigenvector) => peaks[eigenvector] ?? [];

    /// <summary>How many sets some leading eigenvalues stand for. Components may outnumber those solved.</summary>
    public int SetsAmong(int eigenvalues) =>
        eigenvalues > spectrum.Count ? LargeClosedSizes.Length : Bulk.Count(index => index < eigenvalues);

    /// <summary>How many leading eigenvalues it takes for some sets.</summary>
    public int EigenvaluesFor(int sets) => sets > Bulk.Length ? sets : Bulk[sets - 1] + 1;

    /// <summary>The strays that come among some number of sets, or stand out from the bulk after those.</summary>
    public int[] Outranking(int sets)
    {
        int next = sets < Bulk.Length ? Bulk[sets] : spectrum.Count - 1;
        bool Outranks(int index) => index < Bulk[sets - 1] || StandsOutFrom(index, next);
        IEnumerable<int> eigenvectors = Enumerable.Range(0, next).Except(Bulk).Where(Outranks);
        return [.. eigenvectors.SelectMany(On).Union(apart).Order()];
    }

    /// <summary>The spectrum to find some number of sets from, as if the strays were not there.</summary>
    public Spectrum SetAside(int sets) => spectrum.Restricted(Bulk, Outranking(sets), LargeClosedSizes);

    private bool StandsOutFrom(int eigenvector, int later) =>
        StandsOut * (1 - spectrum.Eigenvalues[eigenvector]) < 1 - spectrum.Eigenvalues[later];

    private bool IsSmallComponent(int size) => Localisation.IsHandful(size, LargestComponent);

    private int[] InSmallComponents()
    {
        (int[] labels, int[] sizes) = spectrum.Connectivity;
        int firstSmall = Array.FindIndex(sizes, IsSmallComponent);
        return firstSmall < 0 ? [] : [.. Enumerable.Range(0, labels.Length).Where(row => labels[row] >= firstSmall)];
    }

    private int[] Suspects()
    {
        // What an eigenvector sets against the rest of a component is at most half of it.
        double largestGroup = LargestComponent / 2.0;
        SortedSet<int> suspects = [.. apart];
        for (int index = spectrum.UnitEigenvalues; index < spectrum.Count; index++)
        {
            if (Localisation.IsHandful(Participations[index], largestGroup))
                suspects.UnionWith(PeaksOf(index));
        }

        return [.. suspects];
    }

    private int[] PeaksOf(int eigenvector)
    {
        ReadOnlySpan<double> vector = spectrum.Eigenvector(eigenvector);
        double heldPeak = 0;
        foreach (double entry in vector)
            heldPeak = Math.Max(heldPeak, Math.Abs(entry));
        double least = PeakShare * spectrum.Space.Max(heldPeak);

        List<int> trajectories = [];
        for (int row = 0; row < vector.Length; row++)
        {
            if (Math.Abs(vector[row]) >= least)
                trajectories.Add(spectrum.Space.FirstHeld + row);
        }

        return spectrum.Space.Gather(trajectories.ToArray());
    }

    private double WeightOn(int[] trajectories, int eigenvector)
    {
        ReadOnlySpan<double> vector = spectrum.Eigenvector(eigenvector);
        double sum = 0;
        foreach (int trajectory in trajectories)
        {
            if (spectrum.Space.Locate(trajectory).HeldIndex is int row)
                sum += vector[row] * vector[row];
        }

        return spectrum.Space.Sum(sum);
    }
}
