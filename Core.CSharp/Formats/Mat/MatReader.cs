using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>
/// Lists the arrays of a Level 5 MAT file, as MATLAB's -v6 and -v7 write it. The fields of a structure are listed as
/// "name/field".
/// </summary>
internal sealed class MatReader(VariableFile file)
{
    // The header ends with two 16-bit numbers in the file's byte order: the version, and the letters "MI".
    private const int HeaderLength = 128;
    private const int VersionOffset = 124;
    private const int EndianIndicatorOffset = 126;
    private const int Level5MajorVersion = 1;

    public static void List(VariableFile file)
    {
        file.Format = "mat-5";
        var bytes = new FileBytes(file.Stream);
        byte[] header = new byte[HeaderLength];
        bytes.Read(0, header);
        bool bigEndian = header[EndianIndicatorOffset] == 'M';
        int majorVersion = header[bigEndian ? VersionOffset : VersionOffset + 1];
        if (majorVersion != Level5MajorVersion)
            throw new InvalidDataException("It says that it is of version 7.3, but holds no HDF5.");

        var reader = new MatReader(file);
        foreach (MatElement stored in MatElement.Between(bytes, bigEndian, HeaderLength, file.Stream.Length))
        {
            file.Execution.Cancellation.ThrowIfCancellationRequested();
            bool isCompressed = stored.Type == MatType.Compressed;
            MatElement element = isCompressed ? CompressedElement.Open(stored, file.Execution) : stored;
            reader.Add(element, fieldPath: null, depth: 0);
        }
    }

    private static Variable NumericVariable(string name, MatMatrix matrix, long count)
    {
        // Doubles that are whole may be stored as narrower integers, so the type is the data's and not the class's.
        MatElement data = matrix.Content(0);
        NumberType type = data.NumberType;
        if (data.Length != count * type.Size)
            throw new InvalidDataException($"The data of {UserText.Quote(name)} does not match its shape.");

        ElementReader read = data.Source.ElementsFrom(data.Start, type.Size);
        return MatlabArray.Squeezed(new Variable(name, matrix.Shape, new ElementType(type), read));
    }

    /// <summary>Whether a cell array is a row or a column that starts with a text.</summary>
    private static bool IsListOfTexts(MatMatrix cells)
    {
        if (cells.Shape is not ([1, _] or [_, 1]))
            return false;
        MatElement first = cells.Content(0);
        return first.Length > 0 && MatMatrix.Of(first).Class == MatClass.Characters;
    }

    /// <summary>An empty cell, of any class, is an empty text.</summary>
    private static string TextOf(MatElement cell)
    {
        if (cell.Length == 0)
            return "";
        MatMatrix matrix = MatMatrix.Of(cell);
        if (Limits.Count(matrix.Shape) == 0)
            return "";
        if (matrix.Class != MatClass.Characters)
            throw new InvalidDataException("A cell array of texts holds something else too.");
        return matrix.Content(0).Text();
    }

    /// <summary>A field has no name of its own, and takes its path. Empty arrays are left out.</summary>
    private void Add(MatElement element, string? fieldPath, int depth)
    {
        if (element is { Type: MatType.Matrix, Length: 0 })
            return;
        MatMatrix matrix = MatMatrix.Of(element);
        string name = fieldPath ?? matrix.Name;

        // A sparse array may have a shape that would be impossible for a full one.
        long count = matrix.Class == MatClass.Sparse ? 1 : Limits.Count(matrix.Shape);

        // The array without a name is the workspace of MATLAB's objects.
        if (name == "" || count == 0)
            return;
        if (matrix.HoldsRealNumbers)
        {
            file.Add(NumericVariable(name, matrix, count));
            return;
        }

        switch (matrix.Class)
        {
            case MatClass.Characters when matrix.Shape is [long rows, _]:
                file.Add(MatlabArray.OfTexts(name, rows, () => MatlabArray.Rows(matrix.Content(0).Text(), rows)));
                break;
            case MatClass.Cell when IsListOfTexts(matrix):
                file.Add(MatlabArray.OfTexts(name, count, () => [.. matrix.Contents.Select(TextOf)]));
                break;
            case MatClass.Structure when count == 1:
                AddFields(name, matrix, depth);
                break;
            case MatClass.Structure:
                file.PassOver(name, "is an array of structures");
                break;
            default:
                file.PassOver(name, MatlabArray.Unreadable);
                break;
        }
    }

    /// <summary>A structure holds the width of a name, all names padded to it with zeros, and each value.</summary>
    private void AddFields(string name, MatMatrix structure, int depth)
    {
        if (depth >= Limits.Nesting)
            throw new InvalidDataException("Its structures are nested more than 32 deep.");

        long[] declared = structure.Content(0).Wholes();
        int width = declared is [> 0 and < Limits.TextBytes] ? (int)declared[0] : 1;
        IEnumerable<byte[]> paddedNames = structure.Content(1).Bytes().Chunk(width);
        IEnumerable<MatElement> values = structure.Contents.Skip(2);
        foreach ((byte[] paddedName, MatElement value) in paddedNames.Zip(values))
        {
            string field = Encoding.UTF8.GetString(paddedName).Split('\0')[0];
            Add(value, $"{name}/{field}", depth + 1);
        }
    }
}
