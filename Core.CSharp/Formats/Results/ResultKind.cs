namespace SpaceTimeDsl.Formats;

/// <summary>
/// The kinds of saved result. Each has a format version of its own, so that a release that does not know a kind asks
/// to be updated.
/// </summary>
/// <param name="FormatVersion">In its summary and its state.</param>
/// <param name="Writers">The command and the word that write it.</param>
/// <param name="Mistaken">What to tell someone who takes its folder for one of another kind.</param>
internal sealed record ResultKind(int FormatVersion, string Writers, string Mistaken)
{
    /// <summary>Sets from the leading eigenvectors.</summary>
    public static readonly ResultKind Clustered = new(
        FormatVersion: 1,
        "'spacetime run --out' or 'save'",
        "holds a result of 'spacetime run' or 'cluster', not of 'spacetime find' or 'findSets'. "
            + "Open it with 'openResult'."
    );

    /// <summary>Eddies and regions.</summary>
    public static readonly ResultKind Found = new(
        FormatVersion: 2,
        "'spacetime find --out' or 'FoundSets.save'",
        "holds a result of 'spacetime find' or 'findSets', which has no eigenvectors to divide anew. "
            + "Open it with 'FoundSets.load' in a script. "
            + "For a chosen number of sets, use 'spacetime run' on its input."
    );

    /// <summary>By rising version.</summary>
    public static readonly ResultKind[] All = [Clustered, Found];
}
