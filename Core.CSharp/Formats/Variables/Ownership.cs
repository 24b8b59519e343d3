namespace SpaceTimeDsl.Formats;

/// <summary>Tells which trajectory each observation belongs to, in each of the layouts of CF's chapter 9, and in plain tables.</summary>
/// <param name="Layout">The layout's name.</param>
/// <param name="Read">Gives the trajectory of each element in a range, or −1 for none. Ranges are asked for in order.</param>
internal sealed record Ownership(string Layout, Action<long, Span<int>> Read)
{
    /// <summary>Whether trajectories get their numbers as their elements are read, rather than beforehand.</summary>
    private bool NumbersOnTheWay { get; init; }

    /// <param name="parts">The variables.</param>
    /// <param name="trajectoryAxis">For coordinates with two axes: its length, and the elements between neighbours on it.</param>
    /// <param name="byId">The number of the trajectory with an id.</param>
    /// <param name="byPlace">The number of a trajectory that has only its place in the file.</param>
    public static Ownership Of(
        VariableParts parts,
        (long Length, long Stride)? trajectoryAxis,
        Func<string, int> byId,
        Func<long, int> byPlace
    )
    {
        (VariableFile file, Variable first) = (parts.File, parts.First);
        VariableValues? ids = parts.Id is null ? null : new(parts.Id, file.Path);
        int[] Instances(long count)
        {
            if (ids is not null && ids.Variable.Count != count)
            {
                throw new InputException(
                    Invariant(
                        $"{ids.Place} has {ids.Variable.Count:N0} ids, but the positions make {count:N0} trajector{(count == 1 ? "y" : "ies")}. Name another variable with --id; a ragged file needs a variable with the attribute sample_dimension or instance_dimension."
                    )
                );
            }

            string?[] texts = new string[
                count <= 1 << 28 ? count : throw new InvalidDataException("It declares more than 2²⁸ trajectories.")
            ];
            ids?.Read(0, texts);
            if (texts.OfType<string>().CountBy(text => text).FirstOrDefault(id => id.Value > 1).Key is string repeated)
            {
                file.Context.Warnings.Add(
                    $"{ids!.Place}: several trajectories share an id, such as {UserText.Quote(repeated)}, and were joined into one. If they are distinct, name other ids with --id."
                );
            }

            return
            [
                .. texts.Select(
                    (text, index) =>
                        ids is null ? byPlace(index)
                        : text is null ? -1
                        : byId(text)
                ),
            ];
        }

        if (ids is not null && parts.IsPerElement(ids.Variable) && first.Count > 1)
        {
            return new(trajectoryAxis is null ? "table" : "incomplete multidimensional", PerElement(ids, byId))
            {
                NumbersOnTheWay = true,
            };
        }

        if (trajectoryAxis is (long length, long stride))
        {
            return new(
                parts.Time is not null && parts.IsPerElement(parts.Time)
                    ? "incomplete multidimensional"
                    : "orthogonal multidimensional",
                Along(Instances(length), stride)
            );
        }

        string? samples = first.Dimensions?[0][(first.Dimensions[0].LastIndexOf('/') + 1)..];
        Variable[] vectors = [.. file.Variables.Where(each => each.Shape.Length == 1)];
        if (
            (
                Array.Find(vectors, each => samples is not null && each.Text("sample_dimension")?.Trim() == samples)
                ?? Array.Find(vectors, each =>
                    Vocabulary.Key(each.ShortName) == "rowsize"
                    && each.Text("sample_dimension") is null
                    && !parts.IsPerElement(each)
                )
            )
            is Variable counts
        )
        {
            var sizes = new VariableValues(counts, file.Path);
            return new("contiguous ragged", Contiguous(sizes, first.Count, Instances(counts.Count)));
        }

        if (
            Array.Find(vectors, each => each.Text("instance_dimension") is not null && parts.IsPerElement(each))
            is Variable index
        )
        {
            return new(
                "indexed ragged",
                Indexed(new(index, file.Path), ids is null ? null : Instances(ids.Variable.Count), byPlace)
            )
            {
                NumbersOnTheWay = ids is null,
            };
        }

        if (ids is null)
        {
            file.Context.NoteOnce(
                "No variable holds ids, so a file's positions are one trajectory. If they are several, name the ids with --id."
            );
        }

        return new("single trajectory", Along(Instances(1), 1));
    }

    /// <summary>Skips elements that another rank reads, such that all ranks number the trajectories alike.</summary>
    public void PassOver(long start, long end, Span<int> scratch)
    {
        for (; NumbersOnTheWay && start < end; start += scratch.Length)
            Read(start, scratch[..(int)Math.Min(scratch.Length, end - start)]);
    }

    private static Action<long, Span<int>> Along(int[] instances, long stride) =>
        (start, owners) =>
        {
            for (int i = 0; i < owners.Length; i++)
                owners[i] = instances[(start + i) / stride % instances.Length];
        };

    private static Action<long, Span<int>> PerElement(VariableValues ids, Func<string, int> byId) =>
        (start, owners) =>
        {
            string?[] texts = new string[owners.Length];
            ids.Read(start, texts);
            for (int i = 0; i < owners.Length; i++)
            {
                owners[i] =
                    texts[i] is not string text ? -1
                    : i > 0 && ReferenceEquals(text, texts[i - 1]) ? owners[i - 1]
                    : byId(text);
            }
        };

    /// <summary>The counts may leave room at the end, for observations yet to come.</summary>
    private static Action<long, Span<int>> Contiguous(VariableValues counts, long samples, int[] instances)
    {
        double[] sizes = new double[instances.Length];
        counts.Read(0, sizes);
        sizes = Array.ConvertAll(sizes, size => double.IsNaN(size) ? 0 : size);
        if (sizes.Any(size => size < 0 || !double.IsInteger(size)) || sizes.Sum() > samples)
        {
            throw new InputException(
                Invariant(
                    $"{counts.Place}: the counts must be whole, not negative, and add up to at most the {samples:N0} observations, but add up to {sizes.Sum():N0}. Write the file again."
                )
            );
        }

        (int instance, double end) = (-1, 0);
        return (start, owners) =>
        {
            for (int i = 0; i < owners.Length; i++)
            {
                while (start + i >= end)
                    end += ++instance < sizes.Length ? sizes[instance] : double.PositiveInfinity;
                owners[i] = instance < sizes.Length ? instances[instance] : -1;
            }
        };
    }

    private static Action<long, Span<int>> Indexed(VariableValues index, int[]? instances, Func<long, int> byPlace) =>
        (start, owners) =>
        {
            double[] places = new double[owners.Length];
            index.Read(start, places);
            for (int i = 0; i < owners.Length; i++)
            {
                owners[i] =
                    double.IsNaN(places[i]) ? -1
                    : places[i] >= 0 && places[i] < (instances?.Length ?? int.MaxValue) && double.IsInteger(places[i])
                        ? instances?[(int)places[i]] ?? byPlace((long)places[i])
                    : throw new InputException(
                        Invariant(
                            $"{index.Place}, element {start + i}: there is no trajectory {places[i]}. The index counts from 0; write the file again."
                        )
                    );
            }
        };
}
