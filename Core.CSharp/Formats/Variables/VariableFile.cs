namespace SpaceTimeDsl.Formats;

/// <summary>An open file of named arrays. A format's reader lists them here, and the rest is the same for all formats.</summary>
internal sealed class VariableFile(string path, ReadContext context) : IDisposable
{
    private readonly Stack<IDisposable> owned = [];
    private readonly List<Variable> variables = [];

    public string Path => path;

    public Execution Execution => context.Execution;

    public ReadContext Context => context;

    public string Format { get; set; } = "";

    /// <summary>Whether the format is MATLAB's, whose users put the coordinate first.</summary>
    public bool IsMatlab => Format.StartsWith("mat", StringComparison.Ordinal);

    public FileStream Stream => field ??= Own(Files.Open(path));

    public IReadOnlyList<Variable> Variables => variables;

    /// <summary>Variables that cannot be read, each with the reason. They matter only if no others will do.</summary>
    public List<string> Unreadable { get; } = [];

    public Dictionary<string, object> Attributes { get; set; } = [];

    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Push(resource);
        return resource;
    }

    /// <summary>The variable's claim to its size is checked when it is first used, as most variables never are.</summary>
    public void Add(Variable variable)
    {
        if (
            variables.Count + Unreadable.Count >= Limits.Variables
            || variable.Count < 0
            || (variable.Dimensions ?? []).Length is var named && named != 0 && named != variable.Shape.Length
        )
        {
            throw new InvalidDataException(
                "It has more than 100,000 variables, or one whose axes do not match their names."
            );
        }

        variables.Add(
            variable with
            {
                StoredBytes = variable.StoredBytes ?? (() => Stream.Length),
                Dimensions = variable.Dimensions is [] && variable.Shape.Length > 0 ? null : variable.Dimensions,
            }
        );
    }

    public void PassOver(string name, string reason) => Unreadable.Add($"{UserText.Quote(name)} {reason}");

    /// <summary>Takes in the variables of other files that this one lacks, as when each coordinate has a file.</summary>
    public void Borrow(IEnumerable<VariableFile> others)
    {
        foreach (VariableFile other in others)
        {
            variables.AddRange([
                .. other.variables.Where(variable => !variables.Exists(own => own.Name == variable.Name)),
            ]);
        }
    }

    public void Dispose()
    {
        while (owned.TryPop(out IDisposable? resource))
            resource.Dispose();
    }
}
