namespace SpaceTimeDsl.Formats;

/// <summary>Reads text: a known program's output, the parts of a long table, or one matrix per coordinate.</summary>
internal static class DelimitedText
{
    public const string Format = "text";

    public static Dataset Read(string[] paths, ReadContext context)
    {
        TextFile[] files = Array.ConvertAll(paths, path => new TextFile(path, context));
        ReadContext.Refuse(context.Options.Variable, "--variable", paths[0], "text");
        if (files.All(LagrantoReader.Recognises))
            return LagrantoReader.Read(files, paths, context);
        if (files.All(HysplitReader.Recognises))
            return HysplitReader.Read(files, paths, context);
        if (context.Options is { Id: null, Time: null, Axes: null } && files.All(DrifterTextReader.Recognises))
            return DrifterTextReader.Read(files, paths, context);

        TableStart[] starts = Array.ConvertAll(files, file => TableStart.Find(file, context.Options));
        int table = Array.FindIndex(starts, start => start.Header is not null),
            matrix = Array.FindIndex(starts, start => start.Header is null);
        if (table >= 0 && matrix >= 0)
        {
            throw new InputException(
                $"{paths[table]} is a table with a header, but {paths[matrix]} has none. Give every part of a table its header."
            );
        }

        for (int file = 0; file < files.Length; file++)
        {
            int titles =
                files[file].Head.Take(starts[file].LinesBefore).Count(line => !string.IsNullOrWhiteSpace(line))
                - (table >= 0 ? 1 : 0);
            if (titles > 0)
            {
                context.Notes.Add(
                    Invariant(
                        $"{paths[file]}: passed over {titles} line{(titles == 1 ? "" : "s")} of text above the table."
                    )
                );
            }
        }

        return table >= 0
            ? LongTable.Read(files, starts, context)
            : ArrayLayout.Read(
                [.. files.Zip(starts, (file, start) => TextMatrix.Read(file, start, context))],
                Format,
                context
            );
    }
}
