using System.IO.Compression;

namespace SpaceTimeDsl.Formats;

/// <summary>Lists the arrays of a Level 5 MAT file, as MATLAB's -v6 and -v7 write it. The fields of a structure are listed as "name/field".</summary>
internal sealed class MatReader(VariableFile file)
{
    private const int HeaderLength = 128,
        Cell = 1,
        Structure = 2,
        Characters = 4,
        Sparse = 5,
        FirstNumeric = 6,
        LastNumeric = 15,
        Opaque = 17,
        Complex = 0x800;

    public static void List(VariableFile file)
    {
        file.Format = "mat-5";
        var bytes = new FileBytes(file.Stream);
        byte[] header = new byte[HeaderLength];
        bytes.Read(0, header);
        bool bigEndian = header[126] == 'M';
        if (header[bigEndian ? 124 : 125] != 1)
            throw new InvalidDataException("It says that it is of version 7.3, but holds no HDF5.");
        var reader = new MatReader(file);
        foreach (
            MatElement element in new MatElement(
                bytes,
                bigEndian,
                0,
                HeaderLength,
                file.Stream.Length - HeaderLength,
                0
            ).Parts()
        )
        {
            file.Execution.Cancellation.ThrowIfCancellationRequested();
            reader.Add(
                element.Type != MatElement.Compressed
                    ? element
                    : MatElement.At(
                        new UnpackedBytes(
                            () => new ZLibStream(new Section(element), CompressionMode.Decompress),
                            new(),
                            file.Execution
                        ),
                        bigEndian,
                        0,
                        1100 * element.Length
                    ),
                null,
                0
            );
        }
    }

    /// <summary>The class and flags, the shape, the name, and the elements that follow. An object has no shape.</summary>
    private static (long Flags, long[] Shape, string Name, IEnumerable<MatElement> Contents) Head(MatElement matrix)
    {
        if (
            matrix.Type != MatElement.Matrix
            || matrix.Parts().Take(3).ToArray() is not [var first, var second, var third]
            || first.Wholes() is not [long flags, _]
        )
        {
            throw new InvalidDataException("An array lacks its flags, its shape or its name.");
        }

        return (flags & 0xFF) == Opaque
            ? (flags, [], second.Text(), [])
            : (flags, second.Wholes(), third.Text(), matrix.Parts().Skip(3));
    }

    private static MatElement Data(IEnumerable<MatElement> contents) =>
        contents.FirstOrDefault() ?? throw new InvalidDataException("An array lacks its data.");

    private static string TextOf(MatElement cell) =>
        cell.Length > 0 && Head(cell) is var (flags, shape, _, contents) && Limits.Count(shape) > 0
            ? (flags & 0xFF) == Characters
                ? Data(contents).Text()
                : throw new InvalidDataException("A cell array of texts holds something else too.")
            : "";

    private void Add(MatElement matrix, string? path, int depth)
    {
        if (matrix is { Type: MatElement.Matrix, Length: 0 })
            return;
        (long flags, long[] shape, string name, IEnumerable<MatElement> contents) = Head(matrix);
        (name, long count) = (path ?? name, (flags & 0xFF) == Sparse ? 1 : Limits.Count(shape));

        // The array without a name is the workspace of MATLAB's objects.
        if (name == "" || count == 0)
            return;
        switch (flags & 0xFF)
        {
            case >= FirstNumeric and <= LastNumeric when (flags & Complex) == 0:
                // Doubles that are whole may be stored as narrower integers.
                MatElement data = Data(contents);
                NumberType type =
                    data.Length == count * data.NumberType.Size
                        ? data.NumberType
                        : throw new InvalidDataException(
                            $"The data of {UserText.Quote(name)} does not match its shape."
                        );
                file.Add(
                    MatlabArray.Squeezed(
                        new(name, shape, new(type), (index, target) =>
                            data.Source.Read(data.Start + (index * type.Size), target)
                        )
                    )
                );
                break;
            case Characters when shape is [long rows, _]:
                file.Add(MatlabArray.OfTexts(name, rows, () => MatlabArray.Rows(Data(contents).Text(), rows)));
                break;
            case Cell
                when shape is [1, _] or [_, 1]
                    && Data(contents) is { Length: > 0 } first
                    && (Head(first).Flags & 0xFF) == Characters:
                file.Add(MatlabArray.OfTexts(name, count, () => [.. contents.Select(TextOf)]));
                break;
            case Structure when count == 1:
                AddFields(
                    name,
                    contents,
                    depth < Limits.Nesting
                        ? depth + 1
                        : throw new InvalidDataException("Its structures are nested more than 32 deep.")
                );
                break;
            default:
                file.PassOver(name, (flags & 0xFF) == Structure ? "is an array of structures" : MatlabArray.Unreadable);
                break;
        }
    }

    private void AddFields(string name, IEnumerable<MatElement> contents, int depth)
    {
        int width = Data(contents).Wholes() is [> 0 and < 1 << 16 and var length] ? (int)length : 1;
        foreach ((byte[] field, MatElement value) in Data(contents.Skip(1)).Bytes().Chunk(width).Zip(contents.Skip(2)))
            Add(value, $"{name}/{System.Text.Encoding.UTF8.GetString(field).Split('\0')[0]}", depth);
    }

    /// <summary>The data of an element. A stream that wants more is cut short, which zlib would take for its end.</summary>
    private sealed class Section(MatElement element) : ForwardStream
    {
        private long done;

        public override int Read(Span<byte> target)
        {
            int count =
                done < element.Length
                    ? (int)Math.Min(target.Length, element.Length - done)
                    : throw new InvalidDataException("A compressed array ends early.");
            element.Source.Read(element.Start + done, target[..count]);
            done += count;
            return count;
        }
    }
}
