using PureHDF;
using PureHDF.VOL.Native;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// How MATLAB's -v7.3 keeps its arrays in HDF5: axes are listed in reverse, characters are UTF-16, and cells are
/// references to other datasets.
/// </summary>
internal sealed class Matlab73Conventions(NativeFile root, GuardedStream guard)
{
    private const string ClassAttribute = "MATLAB_class";
    private const string EmptyAttribute = "MATLAB_empty";
    private const string SparseAttribute = "MATLAB_sparse";
    private const string ObjectAttribute = "MATLAB_object_decode";

    /// <summary>The text that MATLAB puts before the HDF5 starts with this.</summary>
    public static ReadOnlySpan<byte> Magic => "MATLAB"u8;

    /// <summary>Whether a group is a sparse matrix or MATLAB's own, like "#refs#", rather than a structure.</summary>
    public static bool IsInternal(IH5Group group) =>
        group.Name.StartsWith('#') || group.AttributeExists(SparseAttribute);

    /// <summary>An empty array has its shape for data.</summary>
    public static bool IsEmptyArray(Dictionary<string, object> attributes) => attributes.ContainsKey(EmptyAttribute);

    /// <summary>What MATLAB means by a dataset, given what HDF5 means by it. Null if it cannot be read.</summary>
    public Variable? Interpret(string name, Hdf5Entry entry, Variable? plain)
    {
        object? matlabClass = entry.Attributes.GetValueOrDefault(ClassAttribute);
        if (matlabClass is "char" && entry.Shape is [_, long rows])
            return MatlabArray.OfTexts(name, rows, () => TextsInRows(entry.Dataset, rows));
        if (matlabClass is "cell" && entry.Shape is [1, _] or [_, 1])
            return MatlabArray.OfTexts(name, Limits.Count(entry.Shape), () => TextsInCells(entry.Dataset));
        if (plain is null || entry.Attributes.ContainsKey(ObjectAttribute))
            return null;
        return MatlabArray.Squeezed(plain with { Shape = [.. Enumerable.Reverse(plain.Shape)] });
    }

    private static string Characters(IH5Dataset text)
    {
        if (text.AttributeExists(EmptyAttribute))
            return "";
        string matlabClass = text.Attribute(ClassAttribute).Read<string>();
        if (matlabClass != "char" || Hdf5Types.CountOf(text.Space) > Limits.HeaderBytes)
            throw new InvalidDataException($"{UserText.Quote(text.Name)} is not a text");
        return string.Concat(text.Read<ushort[]>().Select(code => (char)code));
    }

    private string[] TextsInRows(NativeDataset matrix, long rows) =>
        guard.Call(() => MatlabArray.Rows(Characters(matrix), rows));

    private string[] TextsInCells(NativeDataset cells)
    {
        NativeObjectReference1[] references = guard.Call(() => cells.Read<NativeObjectReference1[]>());
        return Array.ConvertAll(references, cell => guard.Call(() => Characters((IH5Dataset)root.Get(cell))));
    }
}
