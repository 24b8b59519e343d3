namespace SpaceTimeDsl.Formats;

/// <summary>Recognises a file's layout: one of those in chapter 9 of the CF conventions, or a plain table.</summary>
/// <param name="parts">The variables.</param>
/// <param name="byId">The number of the trajectory with an id.</param>
/// <param name="byPlace">The number of a trajectory that has only its place in the file.</param>
internal sealed class OwnershipDetection(VariableParts parts, Func<string, int> byId, Func<long, int> byPlace)
{
    private const string Incomplete = "incomplete multidimensional";
    private const string Orthogonal = "orthogonal multidimensional";

    private readonly VariableFile file = parts.File;
    private readonly VariableValues? ids = parts.Id is null ? null : new(parts.Id, parts.File.Path);

    /// <param name="trajectoryAxis">Its length and its stride in elements, if the coordinates have two axes.</param>
    public Ownership Detect((long Length, long Stride)? trajectoryAxis)
    {
        if (ids is not null && parts.IsPerElement(ids.Variable) && parts.First.Count > 1)
            return new OwnersById(trajectoryAxis is null ? "table" : Incomplete, ids, byId);
        if (trajectoryAxis is (long length, long stride))
            return new OwnersAlongAxis(parts.HasTimePerElement ? Incomplete : Orthogonal, Number(length), stride);

        Variable[] vectors = [.. file.Variables.Where(each => each.Shape.Length == 1)];
        if (FindCounts(vectors) is Variable counts)
            return new ContiguousOwners(new(counts, file.Path), parts.First.Count, Number(counts.Count));
        if (Array.Find(vectors, IsIndex) is Variable index)
            return new IndexedOwners(new(index, file.Path), ids is null ? null : Number(ids.Variable.Count), byPlace);

        if (ids is null)
        {
            file.Context.NoteOnce(
                "No variable holds ids, so a file's positions are one trajectory. "
                    + "If they are several, name the ids with --id."
            );
        }

        return new OwnersAlongAxis("single trajectory", Number(1), stride: 1);
    }

    /// <summary>The variable that CF marks as counting the observations, or failing that one called rowsize.</summary>
    private Variable? FindCounts(Variable[] vectors)
    {
        string? samples = parts.First.Dimensions is string[] names ? Variable.WithoutGroups(names[0]) : null;
        bool IsMarked(Variable vector) => samples is not null && vector.Text("sample_dimension")?.Trim() == samples;
        bool IsRowSize(Variable vector) =>
            Vocabulary.Key(vector.ShortName) == "rowsize"
            && vector.Text("sample_dimension") is null
            && !parts.IsPerElement(vector);
        return Array.Find(vectors, IsMarked) ?? Array.Find(vectors, IsRowSize);
    }

    private bool IsIndex(Variable vector) =>
        vector.Text("instance_dimension") is not null && parts.IsPerElement(vector);

    /// <summary>The number of each trajectory that the file lists.</summary>
    private int[] Number(long count)
    {
        if (ids is not null && ids.Variable.Count != count)
        {
            throw new InputException(
                Invariant($"{ids.Place} has {ids.Variable.Count:N0} ids, but the positions make {count:N0} ")
                    + (count == 1 ? "trajectory. " : "trajectories. ")
                    + "Name another variable with --id; "
                    + "a ragged file needs a variable with the attribute sample_dimension or instance_dimension."
            );
        }

        if (count > VariableValues.MostReadWhole)
            throw new InvalidDataException("It declares more than 2²⁸ trajectories.");
        if (ids is null)
            return [.. Enumerable.Range(0, (int)count).Select(place => byPlace(place))];

        string?[] texts = ids.ReadAllTexts();
        if (texts.OfType<string>().CountBy(id => id).FirstOrDefault(uses => uses.Value > 1).Key is string repeated)
        {
            file.Context.Warnings.Add(
                $"{ids.Place}: several trajectories share an id, such as {UserText.Quote(repeated)}, "
                    + "and were joined into one. If they are distinct, name other ids with --id."
            );
        }

        return Array.ConvertAll(texts, id => id is null ? Ownership.None : byId(id));
    }
}
