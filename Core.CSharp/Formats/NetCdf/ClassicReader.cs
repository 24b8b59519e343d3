namespace SpaceTimeDsl.Formats;

/// <summary>Lists the variables of a file in one of netCDF's classic formats: CDF-1, CDF-2 or CDF-5.</summary>
internal static class ClassicReader
{
    public static void List(VariableFile file)
    {
        file.Format = "netcdf-classic";
        long fileLength = file.Stream.Length;
        ClassicHeader header = ClassicHeaderReader.Read(file.Stream);
        file.Attributes = header.Attributes;

        ClassicRecords records = ClassicRecords.Of(header, fileLength);
        var bytes = new FileBytes(file.Stream);
        foreach (ClassicVariable declared in header.Variables)
        {
            double end = EndOf(declared, records);
            if (declared.Begin < header.Length || records.Count < 0 || end > fileLength)
            {
                throw new InvalidDataException(
                    $"The variable {UserText.Quote(declared.Name)} should lie "
                        + Invariant($"from byte {declared.Begin:N0} to {end:N0}, but the file has {fileLength:N0}.")
                );
            }

            file.Add(VariableOf(declared, records, bytes).WithCharactersJoined());
        }
    }

    /// <summary>Where a variable's data ends, as a double, which no claim can overflow.</summary>
    private static double EndOf(ClassicVariable variable, ClassicRecords records)
    {
        double firstEnd = (double)variable.Begin + variable.Bytes;
        if (!variable.HasRecords)
            return firstEnd;
        return records.Count == 0 ? 0 : firstEnd + ((records.Count - 1.0) * records.Size);
    }

    private static Variable VariableOf(ClassicVariable declared, ClassicRecords records, FileBytes bytes)
    {
        long[] shape = Array.ConvertAll(declared.Axes, axis => axis.IsUnlimited ? records.Count : axis.Length);
        ElementType type = ClassicTypes.IsCharacter(declared.Type) ? ElementType.Characters(1) : new(declared.Type);
        ElementReader read = declared.HasRecords
            ? (index, target) => records.Read(bytes, declared, index, target)
            : bytes.ElementsFrom(declared.Begin, declared.Type.Size);
        return new(declared.Name, shape, type, read)
        {
            Dimensions = Array.ConvertAll(declared.Axes, axis => axis.Name),
            Attributes = declared.Attributes,
            DefaultFill = ClassicTypes.DefaultFill(declared.Type),
        };
    }
}
