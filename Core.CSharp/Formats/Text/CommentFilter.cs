namespace SpaceTimeDsl.Formats;

/// <summary>
/// Blanks out comment lines before the parser sees them, since they may hold anything. A comment starts with "# ",
/// "% " or "//", or with # or % where the line has no digit; so "#12,0,1.5" is data. Line numbers are kept.
/// </summary>
internal sealed class CommentFilter(TextReader source, bool tabsToSpaces, int bufferLength = 1 << 16) : TextReader
{
    private char[] buffer = new char[bufferLength];
    private int next;
    private int ready;
    private int filled;

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line is ['#' or '%', ' ' or '#' or '%', ..] or ['/', '/', ..]
        || (line is ['#' or '%', ..] && !line.ContainsAnyInRange('0', '9'));

    public override int Read(char[] target, int index, int count) => Read(target.AsSpan(index, count));

    public override int Read(Span<char> target)
    {
        if (next == ready)
            Refill();
        int count = Math.Min(target.Length, ready - next);
        buffer.AsSpan(next, count).CopyTo(target);
        next += count;
        return count;
    }

    public override int Read()
    {
        if (next == ready)
            Refill();
        return next < ready ? buffer[next++] : -1;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Reads on to the end of a line, so that no comment is seen in two parts.</summary>
    private void Refill()
    {
        buffer.AsSpan(ready, filled - ready).CopyTo(buffer);
        (filled, next, ready) = (filled - ready, 0, 0);
        while (ready == 0)
        {
            if (filled == buffer.Length)
            {
                Array.Resize(
                    ref buffer,
                    filled < 1 << 24
                        ? 2 * filled
                        : throw new InvalidDataException("A line is longer than 16 million characters.")
                );
            }

            int read = source.ReadBlock(buffer.AsSpan(filled));
            filled += read;
            ready = filled < buffer.Length ? filled : buffer.AsSpan().LastIndexOfAny('\r', '\n') + 1;
            if (read == 0)
                break;
        }

        Span<char> lines = buffer.AsSpan(0, ready);
        if (tabsToSpaces)
            lines.Replace('\t', ' ');
        for (int at = 0, found; (found = lines[at..].IndexOfAny('#', '%', '/')) >= 0; )
        {
            int start = at + found,
                length = lines[start..].IndexOfAny('\r', '\n');
            at = length < 0 ? lines.Length : start + length;
            if ((start == 0 || lines[start - 1] is '\r' or '\n') && IsComment(lines[start..at]))
                lines[start..at].Fill(' ');
        }
    }
}
